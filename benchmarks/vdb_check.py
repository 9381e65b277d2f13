"""Holds our VDB reader and writer against the OpenVDB in Blender, voxel by voxel.

python benchmarks/vdb_check.py blender/bin/python [FILE.vdb ...]
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

import blender
import numpy as np

from cloudrender.formats.vdb.volume import TO_UPRIGHT, read_vdb_densities, survey_vdb
from cloudrender.formats.vdb.write import write_vdb

OURS = (np.random.default_rng(0).random((19, 140, 33), np.float32) - 0.7).clip(0)


def agrees(path: Path) -> bool:
    layout, theirs = survey_vdb([path], None, None), np.load(path.with_suffix(".npz"))
    ours = read_vdb_densities(path, layout)
    cells = (theirs["places"] @ TO_UPRIGHT[layout.up].T - layout.origin_m) / layout.size_m * ours.shape[::-1] - 0.5
    expected = np.zeros_like(ours)
    expected[tuple(np.round(cells).astype(int).T[::-1])] = theirs["values"]
    is_as_written = not path.name.startswith("ours") or np.array_equal(expected, OURS)
    return np.allclose(cells, np.round(cells), atol=1e-4) and np.array_equal(ours, expected) and is_as_written


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    blender.add_option(parser)
    parser.add_argument("files", nargs="*", type=Path, help="more files, each with an unrotated grid called density")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file in arguments.files:
            shutil.copy(file, folder)
        for up in TO_UPRIGHT:
            with (folder / f"ours-{up}-up.vdb").open("wb") as written:
                write_vdb(written, OURS, (-100, 20, 900), (330, 700, 190), up)
        blender.run(arguments.python, "vdb_cases.py", folder)
        results = {path.name: agrees(path) for path in sorted(folder.glob("*.vdb"))}
    for name, is_equal in results.items():
        print(f"{name}: {'equal' if is_equal else 'DIFFERENT'}")
    sys.exit(not all(results.values()))


if __name__ == "__main__":
    main()
