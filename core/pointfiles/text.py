"""A file's bytes as text, whichever way it was saved."""

import codecs
import re
import stat
from pathlib import Path

from ..errors import HermiteError

MAX_BYTES = 2**30
_HEAD = 8192
# UTF-32 goes first, since its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_LOOKALIKES = {"\u2212": "-", "\xa0": " ", "\u202f": " ", "\ufeff": "", "\u2019": "'", "\x92": "'"}


def read_text(path: Path, size: int = -1) -> str:
    """The text, or that of the first `size` bytes, with line feeds for line ends."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise HermiteError("this is not a file")
        if status.st_size > MAX_BYTES:
            raise HermiteError(f"{status.st_size:,} bytes is more than the limit of {MAX_BYTES:,}")
        with path.open("rb") as file:
            encoding = _encoding(file.read(_HEAD))
            file.seek(0)
            text = _decode(file.read(size), encoding, is_whole=size < 0)
    except OSError as error:
        raise HermiteError(f"cannot be read: {error.strerror}") from error

    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        for character, plain in _LOOKALIKES.items():
            text = text.replace(character, plain)
    return text.rstrip("\x1a")  # MS-DOS ended files with this.


def _encoding(head: bytes) -> str:
    encoding = next((name for mark, name in _MARKS.items() if head.startswith(mark)), "utf-8")
    # UTF-16 without a mark shows in the zero half of each digit.
    if encoding == "utf-8" and head.count(0) > len(head) / 3:
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    if _CONTROL.search(head.decode(encoding, errors="ignore")):
        raise HermiteError("this is a binary file, not a text table; save it as CSV")
    return encoding


def _decode(content: bytes, encoding: str, is_whole: bool) -> str:
    try:
        return codecs.getincrementaldecoder(encoding)().decode(content, final=is_whole)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise HermiteError(f"the text is damaged at byte {error.start:,}") from None
    # Numbers and separators are the same in every code page, so a wrong guess only garbles titles.
    return content.removeprefix(codecs.BOM_UTF8).decode("latin-1")
