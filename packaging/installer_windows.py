"""An NSIS installer for one user, which needs no administrator."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from layout import DIST, FROZEN, ICONS, PACKAGING, VERSION, run, size_of


def make() -> Iterator[Path]:
    yield compile_installer(FROZEN, DIST / f"holdfast-{VERSION}-setup.exe")


def compile_installer(folder: Path, output: Path) -> Path:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    if (makensis := shutil.which("makensis") or shutil.which("makensis", path=usual)) is None:
        raise SystemExit("The installer needs NSIS 3: install it, for instance with 'winget install NSIS.NSIS'.")
    defines = {
        "VERSION": VERSION,
        "FILES": folder / "*",
        "ICON": ICONS / "holdfast.ico",
        "OUTPUT": output,
        "KILOBYTES": size_of(folder) // 1024,
    }
    run(
        makensis,
        "-WX",
        "-V2",
        *(f"-D{name}={value}" for name, value in defines.items()),
        PACKAGING / "windows/holdfast.nsi",
    )
    return output
