"""The text of a scene file, whatever editor saved it."""

import codecs
import re
from pathlib import Path

from cloudrender.scene import limits
from cloudrender.scene.reading.nodes import Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN_LETTERS = str.maketrans(
    dict.fromkeys("\xa0\u2007\u2009\u202f\u3000\x85\u2028\u2029\f", " ") | dict.fromkeys("\ufeff\u200b\u2060", "")
)
_CURLY_QUOTED = re.compile(r"(?<![^\s\[{,])[“„‘]([^“”„‘’\n]{0,500})[”“’](?![^\s\]},:])")
_BARE_COLOUR = re.compile(
    r"(?:(?<=[:,-] )|(?<=[\[,]))( {0,40})(#[0-9a-f]{3,8}|(?:rgb|hsl)a?\([\d.,%/ ]{0,60}\))(?= {0,80}(?:$|[,\]}]| #))",
    re.IGNORECASE,
)
_QUOTED_PATH = re.compile(r'"[^"\n]{0,500}\.\w{2,4}"')
_ESCAPE = re.compile(r"\\(?:[\\/]|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})")


def read_text(path: Path, source: Source) -> str:
    try:
        with path.open("rb") as file:
            raw = file.read(limits.MAX_SCENE_BYTES + 1)
    except OSError as error:
        raise source.error(f"cannot be read: {error.strerror}") from None
    if len(raw) > limits.MAX_SCENE_BYTES:
        raise source.error(f"larger than {limits.MAX_SCENE_BYTES >> 20} MiB, which is the limit for a scene file")
    text = _decode(raw).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if control := re.search(r"[\x00-\x08\x0b\x0e-\x1f\x7f]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise source.at(line).error(f"holds the control character {control[0]!r}; a scene file is YAML text")
    return text


def _decode(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return raw.decode(encoding, "replace")
    if raw[:2].count(0) == 1:  # YAML's own rule for UTF-16 without a mark
        return raw.decode("utf-16-be" if raw[0] == 0 else "utf-16-le", "replace")
    raw = raw.removeprefix(codecs.BOM_UTF8)
    try:
        return raw.decode()
    except UnicodeDecodeError:
        # Keys and words are ASCII, so a wrong guess can only spoil a comment, or a unit or file name, which then fails.
        return raw.decode("cp1252", "replace")


def as_meant(text: str) -> str:
    """Mend, line for line, what YAML would read otherwise than a person does."""
    text = _CURLY_QUOTED.sub(r'"\1"', text.translate(_PLAIN_LETTERS))
    text = re.sub(r"(?m)^```\w*$", "", text)  # pasted from Markdown with its fences
    if "\\" in text:
        text = _QUOTED_PATH.sub(_keep_backslashes, text)
    lines = text.split("\n")
    below = ""
    for number in reversed(range(len(lines))):
        line = lines[number]
        if line.strip()[:1] in ("", "#"):
            continue
        if ("#" in line or "(" in line) and not _opens_block(line, below):
            lines[number] = _quote_colours(line)
        below = line
    return "\n".join(lines)


def _keep_backslashes(quoted: re.Match[str]) -> str:
    """In "maps\\new.png" the backslash parts folders; it does not start a new line."""
    is_windows_path = "\\" in _ESCAPE.sub("", quoted[0])
    return quoted[0].replace("\\", "\\\\") if is_windows_path else quoted[0]


def _opens_block(line: str, below: str) -> bool:
    """Whether a key's value is on the lines below, so that `#bad` after it is a comment and no colour."""
    if not line.partition("#")[0].rstrip().endswith(":") or "{" in line:
        return False
    key_column, below_column = len(line) - len(line.lstrip(" \t-")), len(below) - len(below.lstrip())
    return below_column > key_column or (below_column == key_column and below.lstrip().startswith("- "))


def _quote_colours(line: str) -> str:
    pieces = re.split(r"""("[^"]*"|'[^']*')""", line)
    pieces[::2] = [_BARE_COLOUR.sub(r'\1"\2"', unquoted) for unquoted in pieces[::2]]
    return "".join(pieces)
