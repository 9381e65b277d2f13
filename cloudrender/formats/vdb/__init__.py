"""OpenVDB files. No library on PyPI reads them rightly short of Blender; benchmarks/vdb_check.py compares with that."""

MAGIC = b" BDV\0\0\0\0"
ZIP, ACTIVE_MASK, BLOSC = 1, 2, 4
"""The flags of a grid's compression."""
LEVELS = ((32, 128), (16, 8))
"""For the upper and lower inner nodes: children a side, and voxels a side of each child."""
LEAF_SIDE = 8
