"""From a file or a mapping to a validated scene."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Generic, TypeVar

from pydantic import ValidationError

from cloudrender.scene import limits
from cloudrender.scene.assets import locate_file
from cloudrender.scene.base import Section
from cloudrender.scene.model import Scene
from cloudrender.scene.problems import Problem, SceneError, shown
from cloudrender.scene.reading.document import Document
from cloudrender.scene.reading.layering import merge, override
from cloudrender.scene.reading.nodes import Node, Source, node_from_data
from cloudrender.scene.reading.parser import parse
from cloudrender.scene.reading.text import read_text
from cloudrender.scene.shape import Shape

_Model = TypeVar("_Model", bound=Section)


def load_scene(path: str | Path, overrides: Sequence[str] = ()) -> Scene:
    """Read a scene file, then apply `KEY=VALUE` overrides. Raises a SceneError that lists every problem."""
    return load_model(Scene, path, overrides)


def load_model(model: type[_Model], path: str | Path, overrides: Sequence[str] = ()) -> _Model:
    """As `load_scene`, for any file that is written the same way."""
    loader = _Loader(model)
    return loader.validate(loader.read(Path(path), ()), overrides)


def scene_from_mapping(
    mapping: Mapping[str, Any], folder: str | Path | None = None, overrides: Sequence[str] = ()
) -> Scene:
    """Validate what a scene file would hold. Paths are relative to `folder`, or to the working directory."""
    loader = _Loader(Scene)
    root = node_from_data(mapping, Source("scene", (Path(folder or "."),)))
    return loader.validate(loader.extended(root, ()), overrides)


class _Loader(Generic[_Model]):
    def __init__(self, model: type[_Model]) -> None:
        self._model, self._shape = model, Shape(model)
        self._problems: list[Problem] = []
        self._parents_read = 0

    def read(self, path: Path, children: tuple[Path, ...]) -> Node:
        source = Source(str(path), (path.parent,))
        text = read_text(path, replace(source, line=0))
        return self.extended(parse(text, replace(source, line=1), self._problems), (*children, path.resolve()))

    def extended(self, root: Node, children: tuple[Path, ...]) -> Node:
        """A scene laid over those that it extends. `children` are the files that led here."""
        if root.value is None:
            return replace(root, value={})
        if not isinstance(root.value, dict):
            found = "a list" if isinstance(root.value, list) else shown(root.value)
            raise root.source.error(f"expected lines of 'key: value', such as 'camera: {{fov: 60}}', not {found}")
        own = {name: node for name, node in root.value.items() if name not in ("extends", "$schema")}
        named = root.value.get("extends", Node([], root.source))
        merged = replace(root, value={})
        for parent in named.value if isinstance(named.value, list) else [named]:
            try:
                merged = merge(merged, self.read(self._parent_path(parent, children), children), self._shape)
            except ValueError as error:
                self._problems.append(parent.source.problem(str(error), "extends"))
            except SceneError as error:
                self._problems.extend(error.problems)
        return merge(merged, replace(root, value=own), self._shape)

    def _parent_path(self, named: Node, children: tuple[Path, ...]) -> Path:
        self._parents_read += 1
        if self._parents_read > limits.MAX_EXTENDS:
            raise ValueError(f"more than {limits.MAX_EXTENDS} files are extended, which is the limit")
        path = locate_file(named.text, named.source.folders)
        if path.resolve() in children:
            raise ValueError(f"{shown(named.text)} leads back to this file; scenes cannot extend each other in a ring")
        return path

    def validate(self, root: Node, overrides: Sequence[str]) -> _Model:
        for setting in overrides:
            root = override(root, self._shape, setting, Source("--set", (*root.source.folders, Path())), self._problems)
        document = Document(root, self._model)
        problems = self._problems + document.problems
        try:
            model = self._model.model_validate(document.data)
        except ValidationError as error:
            raise SceneError([*problems, *map(document.locate, error.errors(include_url=False))]) from None
        if problems:
            raise SceneError(problems)
        return model
