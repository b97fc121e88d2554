"""Runs the command line once, and passes on its progress, its failure or an interrupt."""

import os
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from . import _java, _progress
from ._errors import BadInputError, PartitaError, RefusalError

# Partita itself gives a stopped run five seconds to finish its answer.
_GRACE_SECONDS = 10
_REFUSED = 3
_ERRORS = {2: BadInputError, _REFUSED: RefusalError}


@dataclass(frozen=True)
class Output:
    """What a successful run printed. `notes` is standard error without the progress."""

    text: str
    notes: str
    interrupted: bool


def run(arguments: Sequence[str], listener: _progress.Listener, partial: bool = False) -> Output:
    """With `partial`, a run that was refused in part still gives what it printed."""
    notes: list[str] = []
    interrupted = False
    # The answer goes to a file, so that it cannot fill a pipe while the progress is being read.
    with tempfile.TemporaryFile() as answer:

        def has_answer(status: int | None) -> bool:
            printed = os.fstat(answer.fileno()).st_size > 0
            return status == 0 or (partial and status == _REFUSED and printed)

        with subprocess.Popen(
            [*_java.command(), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=answer,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        ) as process:
            try:
                _follow(process.stderr or (), listener, notes)
                process.wait()
            except KeyboardInterrupt:
                interrupted = True
                if not has_answer(_stop(process)):
                    raise
                _follow(process.stderr or (), lambda progress: None, notes)
            finally:
                process.kill()
        if not has_answer(process.returncode):
            raise _failure(process.returncode, "".join(notes))
        answer.seek(0)
        return Output(answer.read().decode("utf-8"), "".join(notes), interrupted)


def _follow(lines: Iterable[str], listener: _progress.Listener, notes: list[str]) -> None:
    for line in lines:
        progress = _progress.parse(line)
        if progress is None:
            notes.append(line)
        else:
            listener(progress)


def _stop(process: "subprocess.Popen[str]") -> int | None:
    """The exit status, or None if the process does not end in time."""
    # Java treats SIGTERM as it does Ctrl-C, and hears it even in a background job. On Windows
    # this call would kill it, and a console's Ctrl-C has reached it already.
    if os.name != "nt":
        process.terminate()
    try:
        return process.wait(_GRACE_SECONDS)
    except subprocess.TimeoutExpired:
        return None


def _failure(status: int, notes: str) -> PartitaError:
    before, _, message = ("\n" + notes).partition("\npartita: ")
    warnings = [line for line in before.splitlines() if line.startswith("warning: ")]
    if not message:
        return PartitaError(f"Java ended with status {status}. {notes}".strip())
    return _ERRORS.get(status, PartitaError)("\n".join([message.strip(), *warnings]))
