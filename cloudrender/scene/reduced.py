"""Smaller, quicker copies of a scene, for previews and tests."""

from cloudrender.scene.model import Scene


def size_within(scene: Scene, longer_side_px: int) -> tuple[int, int]:
    """The picture's size, shrunk in proportion if it is larger."""
    scale = min(1, longer_side_px / max(scene.output.size))
    width, height = (max(1, round(side * scale)) for side in scene.output.size)
    return width, height


def reduced(scene: Scene, size: tuple[int, int], **render: object) -> Scene:
    """At another size and with other `render` keys, which are not validated again."""
    output = scene.output.model_copy(update={"size": size})
    return scene.model_copy(update={"output": output, "render": scene.render.model_copy(update=render)})
