import re
from pathlib import Path

import jsonschema
import pytest
import yaml

from cloudrender.resources import SCENES
from cloudrender.scene.model import Scene
from cloudrender.scene.schema import json_schema, write_docs
from cloudrender.scene.shape import keys_of, sections_below

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture(scope="module")
def editor():
    jsonschema.Draft7Validator.check_schema(json_schema())
    return jsonschema.Draft7Validator(json_schema())


def as_an_editor_reads(text):
    """Keys are text, and so are dates and times."""

    class Loader(yaml.SafeLoader):
        def construct_mapping(self, node, deep=False):
            return {str(key): value for key, value in super().construct_mapping(node, deep).items()}

    Loader.add_constructor("tag:yaml.org,2002:timestamp", Loader.construct_scalar)
    Loader.add_constructor(
        "tag:yaml.org,2002:int", lambda _, node: node.value if ":" in node.value else int(node.value)
    )
    return yaml.load(text, Loader)


@pytest.mark.parametrize("name", ["reference.md", "scene.schema.json"])
def test_the_generated_docs_are_current(tmp_path, name):
    write_docs(tmp_path)
    is_current = (tmp_path / name).read_bytes() == (DOCS / name).read_bytes()
    assert is_current, "run: python -m cloudrender.scene.schema docs"


def test_every_key_is_described_and_every_section_has_a_name_of_its_own():
    sections = {section: path for path, section in sections_below(Scene)}
    keys = [(f"{path}.{key.name}", key) for section, path in sections.items() for key in keys_of(section).values()]
    assert [path for path, key in keys if not key.description and key.name != "type"] == []
    assert len({section.__name__ for section in sections}) == len(sections)


@pytest.mark.parametrize("path", sorted(SCENES.glob("*.yaml")), ids=lambda path: path.stem)
def test_editors_accept_the_shipped_scenes(editor, path):
    editor.validate(as_an_editor_reads(path.read_text(encoding="utf-8")))


@pytest.mark.parametrize("page", ["scenes.md", "sky.md", "../README.md"])
def test_the_examples_in_the_manual_are_valid(editor, load, tmp_path, page):
    examples = re.findall(r"```yaml\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "evening.yaml").write_text(examples[0], encoding="utf-8")
    for example in examples:
        load(example)
        editor.validate(as_an_editor_reads(example))


@pytest.mark.parametrize(
    "text",
    [
        "camra: {}",
        "clouds: [{coverage: 2}]",
        "clouds: [{type: slab, coverage: 1}]",
        "clouds: [{type: cumulous}]",
        "camera: {position: [0, 0]}",
        "camera: {pitch: {0: 0, 1: 100}}",
        "camera: {pitch: {0: 0, ease: bouncy}}",
        "render: {quality: best}",
    ],
)
def test_editors_flag_mistakes(editor, text):
    assert not editor.is_valid(as_an_editor_reads(text))
