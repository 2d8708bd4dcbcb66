"""Find the planner's shipped, cache and data folders, and read and write files safely."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import platformdirs

from drt_core.errors import InputError

_APP_NAME = "drt-planner"
_PACKAGE = Path(__file__).resolve().parent


def shipped_root() -> Path:
    """The folder that holds app.py, pages/ and data/, in a wheel or in a checkout."""
    in_wheel = _PACKAGE / "_shipped"
    return in_wheel if in_wheel.is_dir() else _PACKAGE.parent


def cache_folder(name: str) -> Path:
    """A folder for things that can be made again."""
    return _made(os.environ.get("DRT_CACHE_DIR") or platformdirs.user_cache_dir(_APP_NAME), name)


def data_folder(name: str) -> Path:
    """A folder for the user's work."""
    return _made(os.environ.get("DRT_DATA_DIR") or platformdirs.user_data_dir(_APP_NAME), name)


def _made(root: str, name: str) -> Path:
    folder = Path(root, name).resolve()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot use the folder {folder}: {error.strerror}. "
            "Set DRT_DATA_DIR and DRT_CACHE_DIR to folders that you can write to."
        ) from error
    return folder


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path that replaces `path` when the block ends without an error.

    A process that is killed thus leaves no half-written file.
    """
    draft = path.with_name(f".{uuid.uuid4().hex[:8]}-{path.name}")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_file(path: Path, content: bytes) -> None:
    """Write a file atomically, raising `InputError` if that fails."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
            path.write_bytes(content)
            return
        with replacing(path.resolve()) as draft:
            draft.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error


def check_writable(path: Path) -> None:
    """Raise `InputError` if `path` is a folder, or lies in a folder that does not exist.

    Call it before long work, so that the result is not lost to a mistyped folder.
    """
    if path.is_dir() or not path.absolute().parent.is_dir():
        problem = "it is a folder" if path.is_dir() else "its folder does not exist"
        raise InputError(f"Cannot write {path}: {problem}.")


def read_file(path: Path, max_bytes: int) -> bytes:
    try:
        check_size(path.stat().st_size, max_bytes, str(path))
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error


def check_size(size_bytes: int, max_bytes: int, source: str) -> None:
    if size_bytes > max_bytes:
        raise InputError(
            f"{source} is too large: {size_bytes / 1e6:,.1f} MB, "
            f"and the limit is {max_bytes / 1e6:,.0f} MB."
        )
