"""Finds Java and Partita's jar."""

import os
import re
import shlex
import shutil
from pathlib import Path

from ._errors import PartitaError

_OPTION_VARIABLES = ("PARTITA_JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")


def command() -> list[str]:
    """The words that start Partita's command line."""
    # The JVM's own warnings would go to standard output, which must hold the result alone.
    options = ["-Xlog:disable", "-XX:-UsePerfData"]
    # A JVM that is given two garbage collectors does not start.
    if not any(re.search(r"\+Use\w+GC\b", os.environ.get(name, "")) for name in _OPTION_VARIABLES):
        options.append("-XX:+UseSerialGC")
    extra = shlex.split(os.environ.get("PARTITA_JAVA_OPTS", ""))
    return [_java(), *options, *extra, "-jar", str(_jar())]


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        raise PartitaError(
            f"JAVA_HOME is {home}, which holds no bin/java. Partita needs Java 17 or later."
            if home
            else "Partita needs Java 17 or later, on the PATH or in JAVA_HOME."
        )
    return java


def _jar() -> Path:
    jar = Path(os.environ.get("PARTITA_JAR") or Path(__file__).with_name("partita.jar"))
    if not jar.is_file():
        raise PartitaError(f"{jar} is missing. Install Partita's wheel, or set PARTITA_JAR.")
    return jar
