"""Writing that leaves the old file or the new one, never a part of either."""

import os
import secrets
from pathlib import Path

from reliexam.errors import InputError, input_error
from reliexam.files.inputs import check_not_input


def unwritable(path: Path, error: OSError) -> InputError:
    remedy = "close it in other programs, free some space, or choose another folder"
    return input_error(path, None, f"cannot be written ({error.strerror}); {remedy}")


def holds(path: Path, content: bytes) -> bool:
    try:
        return path.read_bytes() == content
    except OSError:
        return False


def write_atomically(path: Path, content: bytes | str) -> Path:
    check_not_input(path)
    temporary = path.parent / f".{secrets.token_hex(6)}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            temporary.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
            os.replace(temporary, path)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(path, error) from None
    return path
