"""Files as people save them: from bytes to clean text, and places in that text."""

import codecs
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from relrefute.syntax import limits
from relrefute.syntax.errors import InputError

# UTF-32 comes first, since one of its marks begins with one of UTF-16's.
_WIDE_ENCODINGS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
_SURELY_UTF8 = rb"[\xc2\xc3\xcb\xce\xcf][\x80-\xbf]|[\xe1\xe2\xef][\x80-\xbf]{2}"
_INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufe0e\ufe0f\ufeff"
_LIGATURES = "ﬀﬁﬂﬃﬄ"
_CLEANING = str.maketrans(
    dict.fromkeys(_INVISIBLE, "")
    | dict.fromkeys("\r\x85\u2028\u2029", "\n")
    | {ligature: unicodedata.normalize("NFKC", ligature) for ligature in _LIGATURES}
)


class Source(NamedTuple):
    file: str
    text: str

    def error(self, position: int, cause: str) -> InputError:
        start = self.text.rfind("\n", 0, position) + 1
        excerpt = self.text[start:].partition("\n")[0]
        return InputError(cause, self.file, self.line(position), position - start + 1, excerpt)

    def line(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1

    def place(self, position: int) -> str:
        return f"{self.file}:{self.line(position)}"


def read(path: str | Path) -> Source:
    largest = limits.FILE_MIB << 20
    data = bytearray()
    try:
        with open(path, "rb") as stream:
            while len(data) <= largest and (block := stream.read(1 << 16)):
                data += block
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read this file: {why}", str(path)) from None
    if len(data) > largest:
        raise InputError(f"this file is too large: the limit is {limits.FILE_MIB} MiB", str(path))
    return from_bytes(bytes(data), str(path))


def from_bytes(data: bytes, file: str) -> Source:
    source = from_text(_decode(data, file), file)
    if control := re.search(r"[\x00-\x08]", source.text):
        cause = "this is a binary file, not text (UTF-16 needs its byte-order mark)"
        raise source.error(control.start(), cause)
    return source


def from_text(text: str, file: str) -> Source:
    """Line ends become LF, accents are composed, and what cannot be seen is dropped."""
    text = text.replace("\r\n", "\n").removesuffix("\x1a").translate(_CLEANING)
    return Source(file, unicodedata.normalize("NFC", text))


def _decode(data: bytes, file: str) -> str:
    for encoding, marks in _WIDE_ENCODINGS.items():
        if data.startswith(marks):
            try:
                return data.decode(encoding)
            except UnicodeDecodeError as error:
                before = from_text(data[: error.start].decode(encoding, "replace"), file)
                cause = f"this is not valid {encoding.upper()}: the file is binary, or cut short"
                raise before.error(len(before.text), cause) from None
    try:
        return data.decode()
    except UnicodeDecodeError:
        if not re.search(_SURELY_UTF8, data):
            return data.decode("cp1252", "replace")
    # Two editors have been at it. Read wholly as Windows-1252, `R°` would be a converse of `RÂ`.
    stray = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    return data.decode(errors="surrogateescape").translate(stray)
