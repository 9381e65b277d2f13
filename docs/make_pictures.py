"""Renders the manual's pictures, which docs/pictures.yaml lists, and writes the atlas page.

python docs/make_pictures.py [NAME...]
"""

import sys
from pathlib import Path
from typing import Any

import yaml
from PIL import Image

import cloudrender

DOCS = Path(__file__).parent
COLUMNS = 3
ATLAS_HEAD = """# Cloud atlas

Each picture is one entry of `clouds`, under the names of the International Cloud Atlas. [Clouds](clouds.md) explains
the keys. `python docs/make_pictures.py` makes this page from [these scenes](pictures.yaml).
"""


def laid_over(common: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    merged = {key: {**common[key], **value} for key, value in own.items() if key in common and isinstance(value, dict)}
    return {**common, **own, **merged}


def atlas_page(scenes: dict[str, Any]) -> str:
    groups: dict[str, list[tuple[str, str]]] = {}
    for name, scene in scenes.items():
        layer = scene["clouds"][0]
        title = layer["type"].capitalize() if name.startswith(layer["type"]) else "Features"
        line = yaml.safe_dump(layer, default_flow_style=True, sort_keys=False, width=200).strip()
        groups.setdefault(title, []).append((f"![{name}](pictures/{name}.jpg)", f"`{line}`"))
    page = ATLAS_HEAD
    for title, cells in groups.items():
        page += (
            f"\n## {title}\n\n" + "| " * min(len(cells), COLUMNS) + "|\n" + "|---" * min(len(cells), COLUMNS) + "|\n"
        )
        for first in range(0, len(cells), COLUMNS):
            page += "".join(f"| {' | '.join(row)} |\n" for row in zip(*cells[first : first + COLUMNS], strict=True))
    return page


def main(names: list[str]) -> None:
    groups = yaml.safe_load((DOCS / "pictures.yaml").read_text())
    common = groups.pop("common")
    (DOCS / "atlas.md").write_text(atlas_page(groups["atlas"]))
    (DOCS / "pictures").mkdir(exist_ok=True)
    for name, own in (entry for group in groups.values() for entry in group.items()):
        if not names or name in names:
            print(name, flush=True)
            pixels = cloudrender.render_frame(cloudrender.scene_from_mapping(laid_over(common, own)))
            Image.fromarray(pixels).save(DOCS / "pictures" / f"{name}.jpg", quality=85)


if __name__ == "__main__":
    main(sys.argv[1:])
