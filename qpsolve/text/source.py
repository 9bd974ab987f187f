"""The one place where files become text: decompression, encodings and line ends.

Every reader gets UTF-8 with LF line ends and ordinary blanks, whatever the file was saved as.
"""

import codecs
import importlib
import io
import os
import sys
from typing import BinaryIO, NamedTuple

from qpsolve.text.errors import InputError, located

PathLike = str | os.PathLike[str]

LARGEST_TEXT = 2_000_000_000  # bytes after decompression; keeps every count within 32 bits
CHUNK = 1 << 22  # bytes read at a time, so that the limit is noticed before memory runs out
ENCODING_SAMPLE = 400  # bytes from which UTF-16 without a byte-order mark is told

COMPRESSIONS = ((b"\x1f\x8b", "gzip"), (b"BZh", "bz2"), (b"\xfd7zXZ\x00", "lzma"))
OTHER_CONTAINERS = (
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or export it as text"),
    (b"\xd0\xcf\x11\xe0", "an Office document; export it as text"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; only gzip, bzip2 and xz are read"),
    (b"%PDF", "a PDF document"),
    (b"{\\rtf", "a rich-text document; save it as plain text"),
)
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
UNUSUAL_BLANKS = "\u00a0\u2002\u2003\u2007\u2009\u202f\u3000"
INVISIBLE = "\ufeff\u200b"


class Source(NamedTuple):
    name: str
    text: bytes
    warnings: tuple[str, ...] = ()

    def lines(self) -> list[str]:
        """Line k of the file is item k - 1."""
        return self.text.decode().removesuffix("\n").split("\n")


def load(path: PathLike) -> Source:
    """Read a file, or standard input for '-'."""
    name = os.fspath(path)
    try:
        if name == "-":
            return from_bytes(read_within_limit(sys.stdin.buffer, "stdin"), "stdin")
        with open(name, "rb") as file:
            return from_bytes(read_within_limit(file, name), name)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror or error}", name) from None


def from_bytes(raw: bytes, name: str) -> Source:
    raw = decompressed(raw, name)
    for magic, description in OTHER_CONTAINERS:
        if raw.startswith(magic):
            raise InputError(f"this is {description}", name)
    warnings: list[str] = []
    if not raw.isascii() or b"\0" in raw:
        raw = with_plain_blanks(decoded(raw, name, warnings)).encode()
    if b"\r" in raw:
        raw = raw.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"\x1a" in raw[-4:]:  # Ctrl-Z, the DOS end-of-file mark
        raw = raw.rstrip(b"\x1a\n") + b"\n"
    if (place := raw.find(b"\0")) >= 0:
        raise InputError("this is not text: it holds a NUL byte", name, raw.count(b"\n", 0, place) + 1)
    return Source(name, raw, tuple(warnings))


def read_within_limit(file: BinaryIO, name: str) -> bytes:
    text = io.BytesIO()
    while chunk := file.read(CHUNK):
        if text.tell() + len(chunk) > LARGEST_TEXT:
            raise InputError(f"the text is longer than the limit of {LARGEST_TEXT:,} bytes", name)
        text.write(chunk)
    return text.getvalue()


def decompressed(raw: bytes, name: str) -> bytes:
    for magic, module in COMPRESSIONS:
        if raw.startswith(magic):
            try:
                with importlib.import_module(module).open(io.BytesIO(raw)) as file:
                    return read_within_limit(file, name)
            except (InputError, MemoryError):
                raise
            except Exception as error:  # each library has its own classes for damaged data
                raise InputError(f"the compressed data is damaged or cut short ({error})", name) from None
    return raw


def decoded(raw: bytes, name: str, warnings: list[str]) -> str:
    if encoding := wide_encoding(raw):
        try:
            return raw.decode(encoding)
        except UnicodeDecodeError as error:
            raise InputError(f"this {encoding.upper()} text is damaged: {error.reason}", name) from None
    try:
        return raw.decode()
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
    warnings.append(located("this is not UTF-8, so letters are read as Windows-1252", name, line))
    # Its five unassigned bytes keep their Latin-1 meaning, so that different names stay different.
    letters = "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256))
    return codecs.charmap_decode(raw.removeprefix(codecs.BOM_UTF8), "strict", letters)[0]


def wide_encoding(raw: bytes) -> str | None:
    """UTF-16 or UTF-32, by the byte-order mark or by the zero bytes that ASCII letters leave."""
    for mark, encoding in BYTE_ORDER_MARKS:
        if raw.startswith(mark):
            return encoding
    even, odd = raw[0:ENCODING_SAMPLE:2], raw[1:ENCODING_SAMPLE:2]
    for encoding, low, high in ("utf-16-le", even, odd), ("utf-16-be", odd, even):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:  # mostly zero, and rarely
            return encoding
    return None


def with_plain_blanks(text: str) -> str:
    for character in UNUSUAL_BLANKS:
        text = text.replace(character, " ")
    for character in INVISIBLE:
        text = text.replace(character, "")
    return text
