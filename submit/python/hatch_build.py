"""Puts Kinetic's archive into the package, so that whoever installs the wheel needs only Java.

Maven builds the archive, unless KINETIC_ARCHIVE in the environment names one.
"""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

CARRIED = ("conf", "data-schemas", "docs", "lib", "licences", "submit/kinetic")


class CarryKinetic(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory(prefix="kinetic-wheel-")
        if version == "editable":
            return  # It runs the checkout's own launcher.
        home = self.find_home()
        target = "kinetic/home" if self.target_name == "wheel" else "home"
        for part in CARRIED:
            build_data["force_include"][str(home / part)] = f"{target}/{part}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def find_home(self) -> Path:
        """A source distribution and an unpacked archive hold Kinetic ready built."""
        project = Path(self.root).parent.parent
        for home in (Path(self.root, "home"), project):
            if (home / "lib/kinetic.jar").is_file():
                return home
        name = f"kinetic-{self.metadata.version}"
        archive = os.environ.get("KINETIC_ARCHIVE")
        if not archive:
            run_maven(project)
            archive = str(project / f"submit/target/{name}.tar.gz")
        subprocess.run(["tar", "-xzf", archive, "-C", self.scratch.name, name], check=True)
        return Path(self.scratch.name, name)


def run_maven(project: Path) -> None:
    if not (project / "pom.xml").is_file():
        raise RuntimeError("submit/python can be built only inside Kinetic's checkout or archive.")
    if not shutil.which("mvn"):
        raise RuntimeError("Building Kinetic needs Maven (mvn) and JDK 17 or 21. A wheel does not.")
    options = ["-B", "-q", "-Dquick", "-Dmaven.test.skip", "-pl", "submit", "-am"]
    subprocess.run(["mvn", *options, "package"], cwd=project, stdin=subprocess.DEVNULL, check=True)
