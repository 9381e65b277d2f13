"""`cloudrender render`."""

from pathlib import Path
from typing import Annotated

import typer


def render(
    path: Annotated[Path, typer.Argument(metavar="SCENE")],
    output: Annotated[Path, typer.Option("--output", "-o")],
    overrides: Annotated[list[str] | None, typer.Option("--set")] = None,
    frames: str = "1",
    quality: str | None = None,
    profile: bool = False,
    debug: Path | None = None,
) -> None:
    """Render a scene."""
    import fileseq

    from cloudrender.frame import Request
    from cloudrender.output import exr, png
    from cloudrender.pipeline.renderer import Renderer
    from cloudrender.scene.load import load_scene

    scene = load_scene(path, [*(overrides or []), *([f"render.quality={quality}"] if quality else [])])
    linear = output.suffix == ".exr"
    request = Request("linear" if linear else "srgb8", debug=debug is not None, profile=profile)
    output.parent.mkdir(parents=True, exist_ok=True)
    with Renderer(scene) as renderer:
        for number in fileseq.FrameSet(frames):
            frame = renderer.render(int(number), request)
            file = Path(str(output) % number) if "%" in output.name else output
            file.write_bytes(exr.encode_exr(frame.pixels) if linear else png.encode_png(frame.pixels))
            for name, seconds in frame.seconds.items():
                print(f"{name:24} {seconds:8.3f} s")
            if debug:
                debug.mkdir(parents=True, exist_ok=True)
                for name, picture in frame.debug.items():
                    (debug / f"{name}.png").write_bytes(png.encode_png(picture))
