"""Plates from HEIC, sequences and videos."""

import io
import subprocess
import sys
import time
from pathlib import Path

import imageio_ffmpeg
import numpy as np
import pillow_heif
import pytest
from PIL import Image

from cloudrender.batch import cluster
from cloudrender.batch.job import Job
from cloudrender.frame import Request
from cloudrender.passes.pictures import read_picture
from cloudrender.passes.styles.footage import Footage
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.load import scene_from_mapping

COLOURS = [(200, 30 * number, 40) for number in range(6)]


def video(name, *options, fps=24, size=(16, 8)):
    frames = b"".join(Image.new("RGB", size, colour).tobytes() for colour in COLOURS)
    source = ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", f"{size[0]}x{size[1]}", "-r", str(fps), "-i", "-"]
    subprocess.run([imageio_ffmpeg.get_ffmpeg_exe(), "-v", "error", *source, *options, name], input=frames, check=True)
    return Path(name)


def test_a_heic_is_read_upright(refusal, monkeypatch):
    pillow_heif.register_heif_opener()
    picture, exif = Image.new("RGB", (128, 64), (200, 30, 40)), Image.Exif()
    picture.paste((20, 40, 220), (0, 0, 64, 64))
    exif[0x0112] = 6  # the left side is the top
    picture.save("a.heic", exif=exif.tobytes(), quality=95)
    picture.save("hdr.heic", color_primaries=9, transfer_characteristics=16)
    Path("cut.heic").write_bytes(Path("a.heic").read_bytes()[:100])
    pixels = read_picture(scene_from_mapping({"plate": {"image": "a.heic"}}).plate.image)
    assert pixels.shape == (128, 64, 4)
    assert pixels[[10, -10], 32, :3] == pytest.approx(np.array([(20, 40, 220), (200, 30, 40)]), abs=4)
    assert "HDR" in refusal(plate={"image": "hdr.heic"})
    assert "damaged" in refusal(plate={"image": "cut.heic"})
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    assert "`heic` extra" in refusal(plate={"image": "a.heic"})


@pytest.mark.parametrize(("fps", "shown"), [(24, {4: 4, 1: 1, 2: 2, 9: 5}), (12, {0: 0, 2: 4}), (60, {4: 1, 5: 2})])
def test_a_video_plays_at_its_own_speed_in_any_order(fps, shown, caplog):
    footage = Footage(video("a.mkv", "-c:v", "png"), fps)
    assert {index: COLOURS.index(tuple(footage.at(index)[0, 0, :3])) for index in shown} == shown
    assert ("lasts 6 frames" in caplog.text) == (9 in shown)


def test_hd_video_without_tags_is_taken_as_rec_709():
    untagged = "scale=out_color_matrix=bt709,format=yuv444p,setparams=colorspace=unknown"
    footage = Footage(video("a.mp4", "-vf", untagged, "-qp", "0", "-preset", "ultrafast", size=(16, 720)), 24)
    assert footage.at(0)[0, 0, :3] == pytest.approx(COLOURS[0], abs=2)


def moving_plate(count):
    """A video in front of a black sky, under a mask that rises by a row a frame."""
    for number in range(count):
        mask = Image.new("L", (16, 8))
        mask.paste(255, (0, 7 - number, 16, 8))
        mask.save(f"mask.{1001 + number}.png")
    plate = {"image": str(video("a.mov", "-c:v", "png")), "mask": "mask.%04d.png", "shadow": "white"}
    plain = {"sky": {"model": "uniform", "luminance": 0}, "ground": "none", "clouds": [], "camera": {"exposure": 10}}
    output = {"size": [16, 8], "frames": count}
    return scene_from_mapping({**plain, "plate": plate, "output": output, "render": {"samples": 1}})


def assert_shows_frame(pixels, number):
    assert (pixels[:, 0] == COLOURS[number - 1]).all(1).tolist() == [False] * (8 - number) + [True] * number


def test_each_frame_shows_its_own_plate_and_mask():
    with Renderer(moving_plate(3)) as renderer:
        for number in (3, 1, 2):
            assert_shows_frame(renderer.render(number).pixels, number)


def files_on(local):
    return sum("cloudrender-file" in str(key) for key in list(local.scheduler.tasks))


def test_a_cluster_holds_only_the_files_in_use(monkeypatch):
    import distributed

    monkeypatch.setattr(cluster, "_worker", None)
    job, held = Job.of(moving_plate(6), Request()), []
    loopback = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "worker_dashboard_address": None}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **loopback) as local:
        try:
            for pending in cluster.Cluster(local.scheduler_address)(job, range(1, 7), lambda _: None):
                Path(f"mask.{1000 + pending().number}.png").unlink()
                assert_shows_frame(np.asarray(Image.open(io.BytesIO(pending().data))), pending().number)
                deadline = time.monotonic() + 10  # the scheduler hears of a release a little later
                while files_on(local) > 4 and time.monotonic() < deadline:
                    time.sleep(0.05)
                held.append(files_on(local))
        finally:
            cluster._worker.close()
    assert len(held) == 6 and 1 <= max(held) <= 4
    assert not any(Path(cluster._files_folder().name).iterdir())


def test_unfit_videos_are_named(refusal):
    assert "without alpha" in refusal(plate={"image": str(video("a.mp4", "-pix_fmt", "yuv420p"))})
    Path("cut.mp4").write_bytes(Path("a.mp4").read_bytes()[:200])
    assert "is damaged" in refusal(plate={"image": "cut.mp4"})
    assert "SDR" in refusal(
        plate={"image": str(video("hdr.mkv", "-c:v", "ffv1", "-vf", "setparams=color_trc=arib-std-b67"))}
    )
    assert "scale it down" in refusal(plate={"image": str(video("wide.mkv", "-c:v", "ffv1", size=(8200, 2)))})
