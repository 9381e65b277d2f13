import pytest

from cloudrender.errors import InputError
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
