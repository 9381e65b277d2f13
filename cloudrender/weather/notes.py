"""Tells the user what could not be read."""

import logging

_MOST_SHOWN = 8


class Notes:
    def __init__(self, source: str, is_strict: bool) -> None:
        """A real archive always holds some rubbish, and goes on without it. What a user typed is refused."""
        self._source, self._is_strict = source, is_strict
        self._unread: list[str] = []

    def unread(self, line: int, what: str) -> None:
        if self._is_strict:
            raise ValueError(f"{what}{f' (line {line} of the text)' if line > 1 else ''}; mend it or remove it")
        self._unread.append(f"line {line}: {what}")

    def remark(self, text: str) -> None:
        logging.getLogger(__name__).warning(f"{self._source}: {text}")

    @property
    def first_unread(self) -> str:
        return f"; {self._unread[0]}" if self._unread else ""

    def tell(self) -> None:
        for text in self._unread[:_MOST_SHOWN]:
            self.remark(f"{text}; it is left out")
        if len(self._unread) > _MOST_SHOWN:
            self.remark(f"{len(self._unread) - _MOST_SHOWN} more could not be read")
