import json
import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from cloudrender.batch import cluster as cluster_source
from cloudrender.batch.job import Job
from cloudrender.batch.pool import share_devices
from cloudrender.batch.worker import Shipment, Worker
from cloudrender.errors import MachineError
from cloudrender.frame import Request
from cloudrender.gl.device import Device
from cloudrender.scene.load import load_scene
from tests.batch.files import LONG, contents


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture
def cluster(tmp_path_factory):
    """A scheduler and two workers on loopback, in a folder where the scene is not."""
    home = tmp_path_factory.mktemp("cluster")
    processes = []

    def start(command, *arguments):
        loopback = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
        line = [sys.executable, "-m", "dask", command, *loopback, "--scheduler-file=scheduler.json", *arguments]
        processes.append(
            subprocess.Popen(line, cwd=home, stderr=subprocess.DEVNULL, env={**os.environ, "TMPDIR": home})
        )

    try:
        start("scheduler", "--port=0")
        for _ in range(2):
            start("worker", "--nthreads=1", "--no-nanny")
        file = home / "scheduler.json"
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        yield SimpleNamespace(option=f"--scheduler={address}", scheduler=processes[0], workers=processes[1:])
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_workers_take_the_gpus_in_turn():
    devices = [Device(0, "", "", True), Device(1, "", "", False), Device(2, "", "", False, "broken")]
    devices.append(Device(3, "", "", False))
    assert [device.index for device in share_devices(devices, None, 3)] == [1, 3, 1]
    assert [device.index for device in share_devices(devices, 0, 2)] == [0, 0]
    assert [device.index for device in share_devices(devices[:1], None, 2)] == [0, 0]


def test_frames_that_share_a_history_go_to_one_worker():
    job = Job.of(load_scene("scene.yaml", ["render.reprojection=4"]), Request())
    assert list(job.shares(range(3, 11))) == [[3, 4], [5, 6, 7, 8], [9, 10]]


def test_a_killed_local_worker_costs_no_frame(render, under_way):
    process = under_way("farm/a.mp4", LONG, "--workers=2")
    workers = [child for child in psutil.Process(process.pid).children() if "ffmpeg" not in child.name()]
    assert len(workers) == 2
    workers[0].kill()
    assert process.finish().status == 0
    render("here/a.mp4", LONG)
    assert contents("farm") == contents("here")


@pytest.mark.parametrize(("blow", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)])
def test_workers_end_with_their_run(under_way, monkeypatch, tmp_path_factory, blow, status):
    scratch = tmp_path_factory.mktemp("scratch")
    monkeypatch.setenv("TMPDIR", str(scratch))
    process = under_way("a.#.png", LONG, "--workers=1")
    (worker,) = psutil.Process(process.pid).children()
    process.send_signal(blow)
    assert process.finish().status == status
    wait_until(lambda: has_ended(worker))
    assert not any(scratch.iterdir())


def test_a_worker_of_another_build_refuses_the_job():
    shipment = Shipment.of(Job.of(load_scene("scene.yaml"), Request()))
    worker = Worker(replace(shipment, stamp=replace(shipment.stamp, code="other")), None)
    with pytest.raises(MachineError, match="Install the same"):
        worker.render(1)


def test_a_cluster_needs_no_shared_disk_and_survives_a_lost_worker(render, under_way, with_asset, cluster):
    render("here/a.#.png", LONG)
    process = under_way("farm/a.#.png", LONG, cluster.option)
    Path("plate.png").unlink()
    busy = next(worker for worker in cluster.workers if psutil.Process(worker.pid).children())
    busy.kill()
    ended = process.finish()
    assert (ended.status, ended.err) == (0, "")
    assert contents("farm") == contents("here")


def test_a_lost_scheduler_is_reported_and_the_frames_are_kept(render, under_way, cluster, monkeypatch):
    process = under_way("a.#.png", LONG, cluster.option)
    cluster.scheduler.kill()
    ended = process.finish()
    assert ended.status == 3
    assert "The cluster at" in ended.err
    monkeypatch.setattr(cluster_source, "_CONNECT_TIMEOUT_S", 0.1)
    assert "No Dask scheduler answers" in render("a.#.png", LONG, cluster.option, status=3).err
    assert len(render("a.#.png", LONG).frames) <= 61
