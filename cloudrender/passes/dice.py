"""Random choices from a seed."""

import numpy as np


class Dice:
    """The choices that make one seed's day. Its stream is the same in every version of numpy."""

    def __init__(self, seed: int) -> None:
        self._bits = np.random.PCG64(seed)

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * int(self._bits.random_raw()) / 2**64

    def sign(self) -> int:
        return 1 if self.between(0, 1) < 0.5 else -1
