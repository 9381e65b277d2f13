"""Tells one kind of weather record from another."""

import codecs
import functools
from pathlib import Path

from cloudrender.weather.conditions import Record
from cloudrender.weather.epw import read_year
from cloudrender.weather.notes import Notes
from cloudrender.weather.open_meteo import read_reply


def read_text(text: str, station: str | None) -> Record:
    """METAR reports that stand in the scene itself."""
    from cloudrender.weather.metar import read_reports

    if len(text.split()) == 1 and "." in text:
        raise ValueError(f"{text[:80]!r} looks like the name of a file; give that as weather.file")
    return read_reports(text, station, Notes("weather.metar", is_strict=True))


def read_file(path: Path, station: str | None, most_bytes: int) -> Record:
    try:
        with path.open("rb") as file:
            raw = file.read(most_bytes + 1)
        if len(raw) > most_bytes:
            raise ValueError(f"is larger than {most_bytes >> 20} MiB, which is the limit; cut it to the days you need")
        return _record(raw, path.name, station)
    except OSError as error:
        raise ValueError(f"{path.name} cannot be read: {error.strerror}") from None
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None


@functools.lru_cache(2)
def _record(raw: bytes, name: str, station: str | None) -> Record:
    from cloudrender.weather.metar import read_reports

    if raw.startswith((b"\x1f\x8b", b"PK\x03\x04")):
        raise ValueError("is compressed; unpack it first")
    is_wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text, notes = raw.decode("utf-16" if is_wide else "utf-8-sig", "replace"), Notes(name, is_strict=False)
    head = text.lstrip()[:20].upper()
    if head.startswith(("{", "[")):
        return read_reply(text)
    if head.startswith("LATITUDE,"):
        raise ValueError("is Open-Meteo's CSV; ask for the JSON reply, without `format=csv`")
    record = read_year(text, notes) if head.startswith("LOCATION,") else read_reports(text, station, notes)
    notes.tell()
    return record
