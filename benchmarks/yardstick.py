"""What this machine can do: the textbook shader's time, and the raw rate of 3D fetches."""

import time
from pathlib import Path

from cloudrender.gl.gpu import Gpu
from cloudrender.passes.noise import noise_volume

SIZE_PX = (1280, 720)
_HERE = Path(__file__).resolve().parent
_FETCHES = 100


def textbook_seconds() -> float:
    """B: one 1280x720 sample of textbook.frag."""
    return _best_seconds("textbook.frag")


def fetches_per_second() -> float:
    return SIZE_PX[0] * SIZE_PX[1] * _FETCHES / _best_seconds("fetch.frag")


def _best_seconds(shader: str) -> float:
    gpu = Gpu()
    target = gpu.texture(SIZE_PX, 4, "f1")
    inputs = {"u_size_px": SIZE_PX, "u_noise": noise_volume(gpu), "u_fetches": _FETCHES}
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        gpu.draw(_HERE / shader, target, inputs)
        gpu.context.finish()
        seconds.append(time.perf_counter() - start)
    gpu.release()
    return min(seconds)


if __name__ == "__main__":
    print(f"B = {textbook_seconds():.2f} s; {fetches_per_second() / 1e6:.0f} million fetches a second")
