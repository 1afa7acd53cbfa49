"""Virtual environments under `.venvs`, made when first needed. Needs only the standard library."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
# What the bpy wheel links against on Linux, under Debian's and Ubuntu's names.
_BPY_LIBRARIES = ("libgl1", "libsm6", "libxfixes3", "libxi6", "libxkbcommon0", "libxrender1")


@dataclass(frozen=True)
class Environment:
    name: str
    python_version: str
    extras: str
    bpy: str | None = None

    def python(self) -> Path:
        """The environment's interpreter, with everything installed."""
        folder = PROJECT / ".venvs" / self.name
        python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        stamp = folder / "installed.txt"
        wanted = f"{self} in {PROJECT}\n{(PROJECT / 'pyproject.toml').read_text(encoding='utf-8')}"
        if not stamp.exists() or stamp.read_text(encoding="utf-8") != wanted:
            print(f"Setting up {folder.relative_to(PROJECT)}", flush=True)
            run(_find_python(self.python_version), "-m", "venv", folder)
            packages = [
                "--editable",
                f".[{self.extras}]",
                *([f"bpy=={self.bpy}"] if self.bpy else []),
            ]
            run(python, "-m", "pip", "install", "--quiet", *packages)
            if self.bpy:
                _provide_system_libraries(python)
            stamp.write_text(wanted, encoding="utf-8")
        return python


def run(*command: str | Path, **variables: str) -> None:
    """Run a command in the project's folder, and stop here if it fails."""
    status = subprocess.run(
        command, cwd=PROJECT, env=os.environ | variables, check=False
    ).returncode
    if status:
        raise SystemExit(status)


def _find_python(version: str) -> str:
    if version == "{}.{}".format(*sys.version_info):
        return sys.executable
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    installed = [*pyenv.glob(f"versions/{version}.*/bin/python"), shutil.which(f"python{version}")]
    for python in filter(None, installed):
        return str(python)
    if launcher := shutil.which("py"):  # Windows has this in place of versioned names.
        question = [launcher, f"-{version}", "-c", "import sys; print(sys.executable)"]
        answer = subprocess.run(question, capture_output=True, text=True, check=False)
        if answer.returncode == 0:
            return answer.stdout.strip()
    raise SystemExit(
        f"This needs Python {version}: as python{version} on the PATH, in pyenv, or known to py."
    )


def _provide_system_libraries(python: Path) -> None:
    attempt = subprocess.run(
        [python, "-c", "import bpy"], capture_output=True, text=True, check=False
    )
    if "cannot open shared object file" not in attempt.stderr:
        return
    if not shutil.which("apt-get"):
        raise SystemExit(f"{attempt.stderr}\nInstall your system's {', '.join(_BPY_LIBRARIES)}.")
    print("bpy needs some system libraries:", *_BPY_LIBRARIES, flush=True)
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    run(*as_root, "apt-get", "update")
    run(*as_root, "apt-get", "install", "-y", "--no-install-recommends", *_BPY_LIBRARIES)
