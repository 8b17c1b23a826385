"""Installs what the comparison needs, unless it is there already."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

PACKAGES = ["highspy~=1.16", "clarabel~=0.11", "pyscipopt~=6.3", "scipy"]


def run(*command: str | Path, folder: Path | None = None) -> None:
    """Standard output is kept for the tables."""
    subprocess.run(command, check=True, stdout=sys.stderr, cwd=folder)


def debian(package: str, program: str) -> None:
    if not shutil.which(program):
        as_root = [] if os.geteuid() == 0 else ["sudo"]
        run(*as_root, "apt-get", "update")
        run(*as_root, "apt-get", "install", "--yes", package)


def solvers(folder: Path) -> Path:
    """Returns the interpreter of a virtual environment that has the Python packages."""
    python = folder / "bin" / "python"
    if not (folder / "bin" / "pip").exists():
        run(sys.executable, "-m", "venv", folder)
    run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *PACKAGES)
    return python


def release(root: Path) -> Path:
    run("cargo", "build", "--release", "--bins", "--target-dir", root / "target", folder=root)
    return root / "target" / "release"
