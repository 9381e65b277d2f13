import pytest

from cloudrender.errors import InputError
from cloudrender.passes.media.snapshots import Snapshots
from cloudrender.scene.load import scene_from_mapping


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def refusal():
    """The message with which a scene is refused as it loads."""

    def message(**mapping):
        with pytest.raises(InputError) as caught:
            scene_from_mapping(mapping)
        return str(caught.value)

    return message


@pytest.fixture
def grid():
    """The snapshots of a `grid` layer, with the layer itself as `spec`."""

    def load(file, **keys):
        scene = scene_from_mapping({"clouds": [{"type": "grid", "file": str(file), **keys}]})
        snapshots = Snapshots(scene, scene.clouds[0])
        snapshots.spec = scene.clouds[0]
        return snapshots

    return load


@pytest.fixture
def grid_refusal(refusal):
    return lambda file, **keys: refusal(clouds=[{"type": "grid", "file": str(file), **keys}])
