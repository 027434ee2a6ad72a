"""Files that ship with the program."""

from pathlib import Path

FOLDER = Path(__file__).parent
# A wheel or a frozen program carries the manual here; a checkout has it in docs/.
MANUAL = FOLDER / "manual" if (FOLDER / "manual").is_dir() else FOLDER.parent / "docs"
# Written when the program is frozen, since a frozen program has no package metadata to make it from.
NOTICES = FOLDER / "third-party-notices.txt"
ICON = FOLDER / "holdfast.svg"
