"""A file's bytes as text, whichever way it was saved."""

import codecs
import re
import stat
from pathlib import Path

from ..errors import HermiteError

MAX_BYTES = 2**30
_HEAD = 8192  # bytes that tell the encoding
_BEGINNING = 20_000  # characters
# UTF-32 goes first, since its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
# Some loggers fill their fields up with zero bytes, below a header that has none.
_PADDED = re.compile(rb"[ -~]{20,400}\r?\n[ -~]{1,40}\0")
_LOOKALIKES = {"\u2212": "-", "\xa0": " ", "\u202f": " ", "\ufeff": "", "\u2019": "'", "\x92": "'"}


class BinaryFileError(HermiteError):
    """Bytes that are no text."""


def read_beginning(path: Path) -> str:
    """Enough to tell a file's format. Of a binary file, each byte is one character."""
    content = read_bytes(path, 4 * _BEGINNING)
    try:
        return text_of(content, is_whole=False)[:_BEGINNING].lstrip()
    except BinaryFileError:
        return content[:_BEGINNING].decode("latin-1")


def read_text(path: Path, size: int = -1) -> str:
    """The text, or that of the first `size` bytes, with plain signs for typographic ones."""
    text = text_of(read_bytes(path, size), is_whole=size < 0)
    if not text.isascii():
        for character, plain in _LOOKALIKES.items():
            text = text.replace(character, plain)
    return text


def read_bytes(path: Path, size: int = -1, limit: int = MAX_BYTES) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise HermiteError("this is not a file")
        require_size(status.st_size, limit)
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise HermiteError(f"cannot be read: {error.strerror}") from error


def require_size(size: int, limit: int = MAX_BYTES) -> None:
    if size > limit:
        raise HermiteError(f"{size:,} bytes is more than the limit of {limit:,}")


def text_of(content: bytes, code_page: str = "latin-1", is_whole: bool = True) -> str:
    """With line feeds for line ends. The `code_page` is for what is not Unicode."""
    if _PADDED.match(content):
        content = content.replace(b"\0", b"")
    text = _decode(content, _encoding(content[:_HEAD]), code_page, is_whole).lstrip("\ufeff")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.rstrip("\x1a")  # MS-DOS ended files with this.


def _encoding(head: bytes) -> str:
    encoding = next((name for mark, name in _MARKS.items() if head.startswith(mark)), "utf-8")
    # UTF-16 without a mark shows in the zero half of each digit.
    if encoding == "utf-8" and head.count(0) > len(head) / 3:
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    if _CONTROL.search(head.decode(encoding, errors="ignore")):
        raise BinaryFileError("this is a binary file, not a text table; save it as CSV")
    return encoding


def _decode(content: bytes, encoding: str, code_page: str, is_whole: bool) -> str:
    try:
        return codecs.getincrementaldecoder(encoding)().decode(content, final=is_whole)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise HermiteError(f"the text is damaged at byte {error.start:,}") from None
    # Numbers and separators are the same in every code page, so a wrong guess only garbles titles.
    return content.removeprefix(codecs.BOM_UTF8).decode(code_page, errors="replace")
