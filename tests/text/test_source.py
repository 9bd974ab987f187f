import bz2
import gzip
import lzma

import pytest

from qpsolve import InputError
from qpsolve.text import source
from qpsolve.text.source import from_bytes, load

TEXT = "NAME café\nROWS €\n"


@pytest.mark.parametrize(
    "raw",
    [
        *(
            TEXT.encode(e)
            for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        *(module.compress(TEXT.encode()) for module in (gzip, bz2, lzma)),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace(" ", "\u00a0").encode(),
        TEXT.encode() + b"\x1a",
    ],
    ids=range(14),
)
def test_every_way_of_saving_gives_the_same_text(raw):
    assert from_bytes(raw, "f").text == TEXT.encode()


def test_a_code_page_is_a_guess_and_says_so():
    assert from_bytes(b"a\n\xe9\n", "f").warnings[0].startswith("f:2: this is not UTF-8")


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        (gzip.compress(TEXT.encode())[:-9], "damaged or cut short"),
        (lzma.compress(TEXT.encode())[:-9], "damaged or cut short"),
        (b"PK\x03\x04...", "zip archive"),
        (b"first line\nand now\0", "f:2: this is not text"),
        (TEXT.encode("utf-16")[:-1], "UTF-16 text is damaged"),
    ],
    ids=range(5),
)
def test_what_is_not_text_is_refused(raw, message):
    with pytest.raises(InputError, match=message):
        from_bytes(raw, "f")


def test_decompression_stops_at_the_limit(monkeypatch):
    monkeypatch.setattr(source, "LARGEST_TEXT", 1000)
    with pytest.raises(InputError, match="limit of 1,000 bytes"):
        from_bytes(gzip.compress(b" " * 2000), "f")


def test_a_missing_file_is_named():
    with pytest.raises(InputError, match=r"absent\.mps: cannot read"):
        load("absent.mps")
