"""Runs the commands and Python snippets of Markdown pages, and checks the output that they show.

Every `./partita` line of a `sh` block and every `python` block must succeed. A `text` block shows
the output of the last one before it, or some of its lines. Output without an interval is exact, and
must match digit for digit. A shown interval must overlap the printed one, since the digits that a
seed gives may change between versions. Times and the account of the method are never compared.
"""

import contextlib
import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
INTERVAL = re.compile(rf"(?:{NUMBER} )?in \[({NUMBER}), ({NUMBER})\]")
STATED_VALUE = re.compile(rf"exact ln Z is\s+\*\*({NUMBER})\*\*")
NEVER_COMPARED = re.compile(r"(cost|expected|method|rests on|plan|budget) ")
COMMAND_SECONDS = 600


def rows(output: str) -> list[str]:
    """The lines with single spaces, and with the wrapped parts of a labelled line joined."""
    joined = re.sub(r"\n {11}(?=\S)", " ", output)
    return [" ".join(line.split()) for line in joined.splitlines() if line.strip()]


def intervals(row: str) -> list[tuple[float, float]]:
    return [(float(low), float(high)) for low, high in INTERVAL.findall(row)]


def agree(shown: str, printed: str) -> bool:
    return INTERVAL.sub("[]", shown) == INTERVAL.sub("[]", printed) and all(
        low <= other_high and other_low <= high
        for (low, high), (other_low, other_high) in zip(intervals(shown), intervals(printed))
    )


def missing(shown: str, printed: str) -> Iterator[str]:
    """The shown lines that were not printed, or not in that order."""
    sampled = any(map(intervals, rows(shown)))
    remaining = rows(printed)
    for row in rows(shown):
        # A sampled Z repeats the estimate of ln Z, with no interval of its own.
        if NEVER_COMPARED.match(row) or (sampled and row.startswith("Z ")):
            continue
        found = next((i for i, other in enumerate(remaining) if agree(row, other)), None)
        if found is None:
            yield row
        else:
            remaining = remaining[found + 1:]


def contradicted(prose: str, printed: str) -> Iterator[str]:
    """The exact values that the prose states, and that lie outside the printed interval."""
    ends = [interval for row in rows(printed) for interval in intervals(row)]
    for stated in STATED_VALUE.finditer(prose):
        if not ends or not ends[0][0] <= float(stated[1]) <= ends[0][1]:
            yield stated[0]


def run_command(command: str) -> str:
    print(command, flush=True)
    words = ["bash", "-o", "pipefail", "-c", command]
    return subprocess.check_output(words, encoding="utf-8", timeout=COMMAND_SECONDS)


def run_snippet(code: str, place: str, names: dict[str, object]) -> str:
    print(f"the snippet at {place}", flush=True)
    with contextlib.redirect_stdout(io.StringIO()) as out:
        exec(compile(code, place, "exec"), names)
    return out.getvalue()


def faults(page: Path) -> Iterator[str]:
    text = page.read_text(encoding="utf-8")
    names: dict[str, object] = {}
    printed = ""
    prose_start = 0
    for block in BLOCK.finditer(text):
        language, body = block.groups()
        place = f"{page.name}:{len(text[:block.start()].splitlines()) + 1}"
        if language == "sh":
            for line in body.replace("\\\n", " ").splitlines():
                if line.startswith("./partita "):
                    printed = run_command(line)
        elif language == "python":
            printed = run_snippet(body, place, names)
        elif language == "text":
            prose = text[prose_start:block.start()]
            for claim in [*missing(body, printed), *contradicted(prose, printed)]:
                yield f"{place} shows\n  {claim}\nbut the output was\n{printed}"
        prose_start = block.end()


def main(arguments: list[str]) -> int:
    pages = [Path(argument).resolve() for argument in arguments]
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(ROOT / "examples", Path(scratch, "examples"))
        Path(scratch, "partita").symlink_to(ROOT / "partita")
        os.chdir(scratch)
        found = [fault for page in pages for fault in faults(page)]
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
