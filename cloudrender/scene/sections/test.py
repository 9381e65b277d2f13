"""How a scene is tested against its references."""

from cloudrender.scene.base import Section
from cloudrender.scene.sections.output import Size


class Test(Section):
    size: Size | None = None
    """The size at which references are rendered."""
