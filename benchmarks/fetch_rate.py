"""How near the march comes to the machine's raw rate of trilinear fetches."""

from pathlib import Path
from unittest import mock

from yardstick import fetches_per_second

from cloudrender.frame import Request
from cloudrender.gl.gpu import Gpu
from cloudrender.pipeline.renderer import Renderer
from cloudrender.resources import SCENES
from cloudrender.scene.load import load_scene

COUNTING_SHADER = Path(__file__).resolve().with_name("count_fetches.frag")


def main() -> None:
    draw, counts = Gpu.draw, []

    def counting_draw(gpu, shader, targets, *arguments, **options):
        if shader != "march/march.frag":
            return draw(gpu, shader, targets, *arguments, **options)
        draw(gpu, COUNTING_SHADER, targets, *arguments, **options)
        return counts.append(gpu.read(targets[0])[..., 0])

    with Renderer(load_scene(SCENES / "cumulus-timelapse.yaml", ["render.samples=1"])) as renderer:
        seconds = min(renderer.render(1, Request(profile=True)).seconds["march/march"] for _ in range(3))
        with mock.patch.object(Gpu, "draw", counting_draw):
            renderer.render(1)
    rate, raw = counts[0].sum() / seconds, fetches_per_second()
    per_pixel = counts[0].mean()
    print(f"{per_pixel:.0f} fetches a pixel; {rate / 1e6:.0f} of {raw / 1e6:.0f} million a second: {rate / raw:.0%}")


if __name__ == "__main__":
    main()
