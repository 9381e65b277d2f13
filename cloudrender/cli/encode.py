"""`cloudrender encode`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from cloudrender.cli.options import CodecName, Frames, Overwrite
from cloudrender.errors import InputError


def encode(
    sequence: Annotated[Path, typer.Argument(metavar="SEQUENCE", help="dir/a.####.png, or a folder with just one.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="OUT", help="a.mp4, .mov, .webm, .gif or .webp.")],
    frames: Frames = None,
    fps: Annotated[str | None, typer.Option(metavar="RATE", help="24 or 30000/1001. By default the scene's.")] = None,
    codec: CodecName = None,
    overwrite: Overwrite = False,
) -> None:
    """Join PNG, JPEG or TIFF frames into a video, or name the gaps."""
    from cloudrender.batch.join import join
    from cloudrender.scene.sections.output import Output

    try:
        rate = None if fps is None else Output.model_validate({"fps": fps}).fps
    except ValueError:
        raise InputError(f"--fps {fps}: write a frame rate such as 24, 29.97 or 30000/1001.") from None
    note = partial(typer.echo, err=True)
    count = join(sequence, output, frames=frames, fps=rate, codec=codec, overwrite=overwrite, note=note)
    note(f"Wrote {output}; frames: {count}.")
