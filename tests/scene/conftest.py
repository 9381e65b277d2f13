import pytest

from cloudrender.scene.load import load_scene
from cloudrender.scene.problems import SceneError


@pytest.fixture
def load(tmp_path):
    """Loads text or bytes as scene.yaml."""

    def load_text(text, *overrides):
        path = tmp_path / "scene.yaml"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return load_scene(path, overrides)

    return load_text


@pytest.fixture
def refusal(load, tmp_path):
    """The message with which a scene is refused."""

    def message(text, *overrides):
        with pytest.raises(SceneError) as caught:
            load(text, *overrides)
        return str(caught.value).replace(f"{tmp_path}/", "")

    return message
