"""Volumes of any format, which is told by a file's first bytes."""

from collections.abc import Sequence
from pathlib import Path

from cloudrender.formats import vdb
from cloudrender.formats.failures import reading
from cloudrender.formats.layout import Layout
from cloudrender.formats.npy import survey_npy

_NETCDF_MAGICS = (b"CDF", b"\x89HDF")


def survey_volumes(
    paths: Sequence[Path], velocity_paths: Sequence[Path], field: str | None, up: str | None, has_units: bool
) -> Layout:
    """Reads the headers of all the files. A format's library is imported only for its files."""
    with reading(paths[0], "volume", "copy it again"), paths[0].open("rb") as file:
        head = file.read(len(vdb.MAGIC))
    if head == vdb.MAGIC:
        from cloudrender.formats.vdb.volume import survey_vdb

        return survey_vdb(paths, field, up)
    if head.startswith(_NETCDF_MAGICS):
        from cloudrender.formats.netcdf import survey_netcdf

        return survey_netcdf(paths, field, has_units)
    return survey_npy(paths, velocity_paths)
