"""Takes the version, the jar and the licence from the Maven build in the folder above."""

import shutil
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parent.parent
JAR = ROOT / "app" / "target" / "partita.jar"


class BuildWithJar(build_py):
    def run(self):
        if not JAR.is_file():
            raise SystemExit(f"{JAR} is missing. Run `mvn package` in {ROOT} first.")
        super().run()
        package = Path(self.build_lib) / "partita"
        package.mkdir(parents=True, exist_ok=True)
        for file in (JAR, ROOT / "LICENSE"):
            shutil.copy(file, package)


setup(
    version=ElementTree.parse(ROOT / "pom.xml").findtext("{*}version").replace("-SNAPSHOT", ".dev"),
    cmdclass={"build_py": BuildWithJar},
)
