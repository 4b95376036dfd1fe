"""Decodes a file of text, whatever its encoding, a block at a time."""

from __future__ import annotations

import codecs
import gzip
import io
import tempfile
import zlib
from typing import IO

from ..messages import Refusal

BLOCK = 1 << 20

# The UTF-32 marks come first because they begin like the UTF-16 ones.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
GZIP_SIGNATURE = b"\x1f\x8b"


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    if len(start) >= 2 and start[:2].count(0) == 1:
        return "utf-16-le" if start[0] else "utf-16-be"
    return None


def _transcode(source: IO[bytes], target: IO[bytes], encoding: str, errors: str) -> int | None:
    """Returns the line of the first byte that is not valid, if there is one."""
    try:
        "".encode(encoding)  # refuses codecs that are not for text, such as hex
        decoder = codecs.getincrementaldecoder(encoding)(errors)
    except LookupError as error:
        raise Refusal(f"there is no encoding called {encoding!r}") from error
    source.seek(0)
    target.seek(0)
    target.truncate()
    padding = ""
    while True:
        block = source.read(BLOCK)
        try:
            text = padding + decoder.decode(block, final=not block)
        except UnicodeError as error:
            target.seek(0)
            return 1 + sum(1 for line in target if line.endswith(b"\n")) + block.count(
                b"\n", 0, getattr(error, "start", 0))
        body = text.rstrip("\x1a\0")  # old programs end a file with these
        padding = text[len(body):][:1]
        if "\0" in body:
            raise Refusal("this is not a text file: it holds NUL bytes")
        target.write(body.replace("\ufeff", "").encode())
        if not block:
            return None


def decode(source: IO[bytes], encoding: str | None, notes: list[str]) -> IO[str]:
    """Returns a temporary copy in UTF-8. The source must be seekable, and may be compressed."""
    target = tempfile.TemporaryFile()
    try:
        source.seek(0)
        if source.read(2) == GZIP_SIGNATURE:
            source.seek(0)
            source = io.BufferedReader(gzip.GzipFile(fileobj=source, mode="rb"))  # type: ignore
        source.seek(0)
        encoding = _marked_encoding(source.read(4)) or encoding
        line = _transcode(source, target, encoding or "utf-8", "strict")
        if line and encoding:
            raise Refusal(f"line {line} is not valid {encoding}")
        if line:
            # Digits are the same in every code page, so a wrong guess can spoil only the names.
            _transcode(source, target, "cp1252", "replace")
            notes.append(f"line {line} is not UTF-8, so names are read as Windows-1252 "
                         "(choose another with --encoding)")
    except BaseException as error:
        target.close()
        if isinstance(error, (OSError, EOFError, zlib.error)):
            raise Refusal(f"cannot be read: {getattr(error, 'strerror', None) or error}") from error
        raise
    target.seek(0)
    return io.TextIOWrapper(target, encoding="utf-8", newline="")
