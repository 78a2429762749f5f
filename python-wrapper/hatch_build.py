"""Builds the Java engine when the package is installed from a checkout or a git URL."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class EngineHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        bundled = Path(self.root, "src", "dosetrim", "dosetrim.jar")
        checkout = Path(self.root).parent
        # An sdist already holds the jar, and `make` keeps that of an editable install fresh.
        if bundled.exists() and (version == "editable" or not (checkout / "java-core").is_dir()):
            return
        maven = shutil.which("mvn")
        if maven is None:
            raise RuntimeError("Building dosetrim from source needs Maven and a JDK, 17 or later.")
        command = [maven, "--batch-mode", "--quiet", "-Dmaven.test.skip=true", "package"]
        subprocess.run(command, cwd=checkout, check=True)
        shutil.copyfile(checkout / "py4j-gateway" / "target" / "dosetrim.jar", bundled)
