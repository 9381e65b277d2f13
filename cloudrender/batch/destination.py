"""What a run needs of the place where its frames go."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Protocol


@dataclass(frozen=True)
class Delivery:
    wanted: list[int]
    """The frames that no earlier run has left."""
    put: Callable[[int, bytes], None]


class Destination(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def numbers(self) -> list[int]: ...

    def check(self) -> None:
        """Refuse now whatever would go wrong later."""

    def receiving(self, restart: bool, note: Callable[[str], None]) -> AbstractContextManager[Delivery]:
        """The output is complete if the block succeeds. If not, the frames that were put are kept."""
