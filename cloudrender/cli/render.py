"""`cloudrender render`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from cloudrender.cli.failures import EXPECTED, as_failure
from cloudrender.cli.options import (
    DEFAULT_FOLDER,
    CodecName,
    DeviceIndex,
    Frames,
    Overrides,
    Overwrite,
    SceneFiles,
    load_scenes,
)
from cloudrender.errors import InputError

if TYPE_CHECKING:
    from cloudrender.batch.job import Source

_OUTPUT_HELP = (
    "a.mp4, .mov, .webm, .gif or .webp; a.png, .exr, .tif or .jpg; a sequence such as dir/a.####.png or "
    "dir/a.%04d.exr; or a folder/. {scene} stands for the scene's name."
)
_MOST_WORKERS = 256


def render(
    files: SceneFiles,
    output: Annotated[str, typer.Option("--output", "-o", metavar="OUT", help=_OUTPUT_HELP)] = f"{DEFAULT_FOLDER}/",
    overrides: Overrides = None,
    frames: Frames = None,
    quality: Annotated[
        Literal["draft", "standard", "final"] | None,
        typer.Option(case_sensitive=False, help="In place of the scene's render.quality."),
    ] = None,
    codec: CodecName = None,
    bit_depth: Annotated[
        Literal["8", "16", "32"] | None, typer.Option(help="PNG and TIFF: 8, or 16. EXR: 32, or 16 for half floats.")
    ] = None,
    layers: Annotated[bool, typer.Option("--layers", help="Add depth, cloud opacity, ground shadow to EXR.")] = False,
    overwrite: Overwrite = False,
    restart: Annotated[bool, typer.Option("--restart", help="Render even the frames that are done.")] = False,
    device: DeviceIndex = None,
    workers: Annotated[
        int | None, typer.Option(min=1, max=_MOST_WORKERS, metavar="N", help="Render in N processes, one a GPU.")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Render on this Dask cluster.")] = None,
    progress: Annotated[
        Literal["auto", "bar", "plain", "json", "none"], typer.Option(help="json writes one object a line to stdout.")
    ] = "auto",
    profile: Annotated[bool, typer.Option("--profile", help="Print the time that each pass takes.")] = False,
    debug: Annotated[Path | None, typer.Option(metavar="FOLDER", help="Write what each pass made here.")] = None,
) -> None:
    """Render scenes to pictures or video.

    If a run stops, the same command goes on from there.
    """
    from cloudrender.batch.plan import Options, plan
    from cloudrender.batch.progress import choose_progress
    from cloudrender.batch.run import run

    options = Options(
        output=output,
        frames=frames,
        codec=codec,
        bit_depth=int(bit_depth) if bit_depth else None,
        layers=layers,
        overwrite=overwrite,
        restart=restart,
        profile=profile,
        debug=debug,
    )
    shown = choose_progress(progress)
    try:
        scenes = load_scenes(files, [*(overrides or []), *([f"render.quality={quality}"] if quality else [])])
        source = _source(device, workers, scheduler)
        for task in plan(scenes, options):
            run(task, options, source, shown)
    except EXPECTED as error:
        failure = as_failure(error)
        shown.close()
        shown.fail(str(failure), failure.exit_status)
        if shown.total > 1 and shown.done:
            failure.add_note("The finished frames are kept: the same command goes on from there.")
        raise failure from None
    finally:
        shown.close()


def _source(device: int | None, workers: int | None, scheduler: str | None) -> "Source":
    if scheduler is not None:
        if workers is not None:
            raise InputError("Give --workers or --scheduler, not both: a cluster has workers of its own.")
        from cloudrender.batch.cluster import Cluster

        return Cluster(scheduler)
    if workers is not None:
        from cloudrender.batch.pool import LocalWorkers

        return LocalWorkers(workers, device)
    from cloudrender.batch.local import ThisProcess

    return ThisProcess(device)
