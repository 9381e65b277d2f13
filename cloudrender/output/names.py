"""File names with a frame number in them."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Self

# A letter or digit after it makes it part of a word: `100%done.png` and `take#2.png` are plain names.
_PLACEHOLDER = re.compile(r"(?:%(0\d{1,2}|\d?)d|(#+))(?![^\W_]|#)")


@dataclass(frozen=True)
class FramePattern:
    folder: Path
    prefix: str
    digits: int
    suffix: str

    @classmethod
    def parse(cls, path: Path) -> Self | None:
        """The pattern in `a.%04d.png` or `a.####.png`; None for a plain name. Folders are always plain."""
        matches = list(_PLACEHOLDER.finditer(path.name))
        if not matches:
            return None
        match = matches[-1]
        digits = len(match[2]) if match[2] else int(match[1] or 1)
        return cls(path.parent, path.name[: match.start()], digits, path.name[match.end() :])

    def path(self, number: int) -> Path:
        return self.folder / f"{self.prefix}{number:0{self.digits}d}{self.suffix}"

    def numbers_on_disk(self) -> list[int]:
        name = re.compile(f"{re.escape(self.prefix)}(-?[0-9]+){re.escape(self.suffix)}")
        matches = [name.fullmatch(path.name) for path in self.folder.iterdir()] if self.folder.is_dir() else []
        return sorted(int(match[1]) for match in matches if match and self.path(int(match[1])).name == match[0])

    def __str__(self) -> str:
        placeholder = f"%0{self.digits}d" if self.digits > 1 else "%d"
        return str(self.folder / f"{self.prefix}{placeholder}{self.suffix}")
