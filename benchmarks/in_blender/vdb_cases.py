"""Adds VDB files of every kind to a folder, then stores what OpenVDB reads from each file there."""

import itertools
import sys
from pathlib import Path

import bpy
import numpy as np

bpy.utils.expose_bundled_modules()
import openvdb  # noqa: E402

TRANSFORMS = {
    "scaled": np.diag([2.0, 3, 4, 1]),
    "moved": np.array([[5.0, 0, 0, 0], [0, 5, 0, 0], [0, 0, 5, 0], [11, -7, 300, 1]]),
    "turned": np.array([[0, 2.0, 0, 0], [0, 0, -2, 0], [-2, 0, 0, 0], [1, 2, 3, 1]]),
}


def write_cases(folder: Path) -> None:
    random = np.random.default_rng(0)
    kinds = (openvdb.FloatGrid, openvdb.DoubleGrid)
    for kind, is_half, (name, matrix) in itertools.product(kinds, (False, True), TRANSFORMS.items()):
        grid = kind()
        grid.copyFromArray((random.random((37, 21, 50)) - 0.6).clip(0), ijk=(-20, 4090, -31))
        grid.fill((0, 4096, 0), (130, 4225, 127), 0.25)  # tiles of both sizes
        voxels = grid.getAccessor()
        for leaf, values in enumerate(([1], [1, 2], [1, 2, 3], [1] * 511)):  # each way of storing inactive values
            voxels.setValueOn((-64, 4096, 8 * leaf), 0.5)
            for at, value in enumerate(values, 1):
                voxels.setValueOff((-64 + at // 64, 4096 + at // 8 % 8, 8 * leaf + at % 8), value)
        grid.transform, grid.saveFloatAsHalf = openvdb.createLinearTransform(matrix.tolist()), is_half
        grid.name, first = "density", openvdb.Vec3SGrid()
        first.fill((0, 0, 0), (9, 9, 9), (1, 2, 3))
        openvdb.write(str(folder / f"{kind.__name__}-{'half' if is_half else 'full'}-{name}.vdb"), [first, grid])


def read_back(path: Path) -> None:
    grid = openvdb.read(str(path), "density")
    grid.mapOff(lambda _: 0)
    low, high = grid.evalActiveVoxelBoundingBox()
    values = np.zeros(np.subtract(high, low) + 1, np.float32)
    grid.copyToArray(values, ijk=low)
    voxels = np.argwhere(values)
    first, *ends = (grid.transform.indexToWorld(np.add(low, step).tolist()) for step in np.eye(4, 3, -1))
    places = first + voxels @ np.subtract(ends, first)
    np.savez(path.with_suffix(".npz"), places=places, values=values[tuple(voxels.T)])


write_cases(Path(sys.argv[1]))
for file in Path(sys.argv[1]).glob("*.vdb"):
    read_back(file)
