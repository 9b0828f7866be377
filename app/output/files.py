"""Output files are written whole or not at all."""

import os
import secrets
from pathlib import Path

from colcheck.errors import InputError
from colcheck.reading.text import PathLike


def write_whole(path: PathLike, content: bytes | str) -> None:
    target, data = Path(path), content.encode("utf-8", "replace") if isinstance(content, str) else content
    try:
        if target.exists() and not target.is_file() and not target.is_dir():
            target.write_bytes(data)  # A device or a pipe cannot be replaced.
            return
        target = target.resolve()
        draft = target.with_name(f".colcheck-{secrets.token_hex(6)}.tmp")
        try:
            draft.write_bytes(data)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        hint = "; is it open in another program?" if isinstance(error, PermissionError) else ""
        raise InputError(
            f"cannot be written: {getattr(error, 'strerror', None) or error}{hint}", source=str(path)
        ) from None


def suffix_of(path: PathLike, allowed: tuple[str, ...]) -> str:
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix not in allowed:
        raise InputError("expected a name ending in " + ", ".join(f".{known}" for known in allowed), source=str(path))
    return suffix
