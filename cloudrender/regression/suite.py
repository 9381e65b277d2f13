"""Finds scenes, renders them, and holds each frame against its reference."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from cloudrender.errors import InputError
from cloudrender.regression.outcome import Comparison, Outcome
from cloudrender.regression.pairing import find_files
from cloudrender.regression.plan import chosen_frames, render_for_test, tolerance_of
from cloudrender.regression.references import FOLDER_NAME, Reference
from cloudrender.scene.load import load_scene

SCENE_SUFFIXES = (".yaml", ".yml")


def find_scenes(paths: Sequence[Path]) -> list[Path]:
    """Each scene once. Every path must give at least one, or a mistyped folder would pass for ever."""
    scenes: dict[Path, Path] = {}
    for path in paths:
        if not path.exists():
            raise InputError(f"{path}: no such file or folder")
        found = find_files(path, SCENE_SUFFIXES) if path.is_dir() else [path]
        if not found:
            raise InputError(f"{path}: no scenes (.yaml or .yml files) in this folder or below it")
        for scene in found:
            scenes.setdefault(scene.parent.resolve() / scene.name, scene)
    return list(scenes.values())


@dataclass(frozen=True)
class Suite:
    scenes: Sequence[Path]
    update: bool
    update_command: str
    """What a failure tells the user to run."""
    references: Path | None = None
    overrides: Sequence[str] = ()
    device: int | None = None
    gpu_filtering: bool = False

    def __post_init__(self) -> None:
        if self.update and self.gpu_filtering:
            raise InputError("--gpu-filtering checks references, and cannot make them. Leave it or --update out.")
        owners: dict[Path, Path] = {}
        for scene in self.scenes:
            folder = self._folder(scene)
            if (owner := owners.setdefault(folder.resolve(), scene)) != scene:
                raise InputError(f"{owner} and {scene} would share the references in {folder}. Rename one of them.")

    def run(self) -> Iterator[Comparison]:
        """A bad scene is reported, and the others still run."""
        for path in self.scenes:
            try:
                yield from self._run_scene(path)
            except InputError as error:
                yield Comparison(Outcome(str(path), "error", (str(error),)))

    def has_other_releases(self) -> bool:
        """Whether another version of cloudrender made any reference that is to be checked."""
        records = (record for scene in self.scenes for record in self._folder(scene).glob("*.json"))
        return not self.update and any(Reference(record.with_suffix("")).other_release() for record in records)

    def _folder(self, scene: Path) -> Path:
        return (self.references or scene.parent / FOLDER_NAME) / scene.stem

    def _run_scene(self, path: Path) -> Iterator[Comparison]:
        scene = load_scene(path, self.overrides)
        numbers, tolerance, folder = chosen_frames(scene), tolerance_of(scene), self._folder(path)
        for number, pixels, origin in render_for_test(scene, numbers, self.device, self.gpu_filtering):
            name, reference = f"{path} frame {number}", Reference(folder / f"{number:04}")
            if self.update:
                yield reference.update(name, pixels, origin, tolerance)
            else:
                yield reference.check(name, pixels, origin, tolerance, self.update_command)

        for record in sorted(folder.glob("*.json")):
            reference = Reference(record.with_suffix(""))
            if record.stem.isdecimal() and int(record.stem) not in numbers and reference.is_recorded():
                yield Comparison(self._retire(f"{path} frame {int(record.stem)}", reference))

    def _retire(self, name: str, reference: Reference) -> Outcome:
        reason = "it has a reference, but the scene no longer tests this frame"
        if self.update:
            reference.remove()
            return Outcome(name, "removed", (reason,))
        return Outcome(name, "failed", (f"extra: {reason}",), notes=(f"To remove it: {self.update_command}",))
