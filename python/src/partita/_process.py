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
_ERRORS = {2: BadInputError, 3: RefusalError}


@dataclass(frozen=True)
class Output:
    """What a successful run printed. `notes` is standard error without the progress."""

    text: str
    notes: str
    interrupted: bool


def run(arguments: Sequence[str], listener: _progress.Listener) -> Output:
    notes: list[str] = []
    interrupted = False
    # The answer goes to a file, so that it cannot fill a pipe while the progress is being read.
    with tempfile.TemporaryFile() as answer:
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
                if not _stops_with_answer(process):
                    raise
                _follow(process.stderr or (), lambda progress: None, notes)
            finally:
                process.kill()
        if process.returncode != 0:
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


def _stops_with_answer(process: "subprocess.Popen[str]") -> bool:
    # Java treats SIGTERM as it does Ctrl-C, and hears it even in a background job. On Windows
    # this call would kill it, and a console's Ctrl-C has reached it already.
    if os.name != "nt":
        process.terminate()
    try:
        return process.wait(_GRACE_SECONDS) == 0
    except subprocess.TimeoutExpired:
        return False


def _failure(status: int, notes: str) -> PartitaError:
    before, _, message = ("\n" + notes).partition("\npartita: ")
    warnings = [line for line in before.splitlines() if line.startswith("warning: ")]
    if not message:
        return PartitaError(f"Java ended with status {status}. {notes}".strip())
    return _ERRORS.get(status, PartitaError)("\n".join([message.strip(), *warnings]))
