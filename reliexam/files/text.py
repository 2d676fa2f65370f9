"""The one place where a user's bytes become text."""

import codecs
import re
import unicodedata
from pathlib import Path

from reliexam.errors import input_error
from reliexam.files.code_pages import garbled_word

LARGEST_FILE = 5_000_000  # bytes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip


def read_bytes(path: Path, largest: int = LARGEST_FILE) -> bytes:
    try:
        if not path.is_file():
            message = "this is not a file" if path.exists() else "there is no such file; check the name"
            raise input_error(path, None, message)
        with path.open("rb") as file:
            content = file.read(largest + 1)
    except (OSError, ValueError) as error:
        raise input_error(
            path, None, f"the file cannot be read ({getattr(error, 'strerror', error)})"
        ) from None
    if len(content) > largest:
        raise input_error(path, None, f"the file is too large: the limit is {largest // 10**6} MB")
    return content


def _encodings(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    start = content[:400]
    if start.count(0) > len(start) // 4:
        return ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1252"]


def decode(content: bytes, path: Path) -> str:
    """UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends, as composed text with `\\n`."""
    for encoding in _encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        text = re.sub(r"\r+\n|[\r\u2028\u2029\x85]", "\n", text).lstrip("\ufeff").rstrip("\x1a")
        if encoding == "cp1252" and (garbled := garbled_word(text)):
            word, line = garbled
            message = (
                f"the file's encoding is ambiguous: it is not UTF-8, and as Windows-1252 it reads '{word}';"
                " save it as UTF-8 (in Excel, 'CSV UTF-8' or xlsx)"
            )
            raise input_error(path, line, message)
        if control := re.search(r"[\x00-\x08\x0b\x0e-\x1f\x7f]", text):
            message = "this is not a text file, or it holds a control character; save it as UTF-8 text"
            raise input_error(path, text.count("\n", 0, control.start()) + 1, message)
        return unicodedata.normalize("NFC", text.replace("\f", ""))
    raise input_error(path, None, "the file's encoding is not recognised; save it as UTF-8")


def read_text(path: Path) -> str:
    return decode(read_bytes(path), path)
