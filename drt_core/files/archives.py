"""Read ZIP files within size limits, and write them. Workbooks, feeds and .drt files are ZIPs."""

import io
import lzma
import struct
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from drt_core.errors import InputError
from drt_core.folders import check_size
from drt_core.limits import MAX_UNPACKED_BYTES

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error, EOFError, OSError)


@contextmanager
def open_zip(
    content: bytes, source: str, most_bytes: int = MAX_UNPACKED_BYTES
) -> Iterator[zipfile.ZipFile]:
    """Open a ZIP from memory, raising `InputError` if it is damaged or unpacks too large."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked_bytes = sum(entry.file_size for entry in archive.infolist())
            check_size(unpacked_bytes, most_bytes, f"Unpacked, {source}")
            yield archive
    except InputError:
        raise
    except (*_DAMAGE, KeyError, ValueError, RuntimeError, OverflowError) as error:
        raise InputError(f"{source} is damaged or cut off ({error}).") from None


def members(archive: zipfile.ZipFile) -> list[str]:
    """Return the names of the archive's files, without the metadata files that macOS adds."""
    return [
        name
        for name in archive.namelist()
        if not (name.endswith("/") or "__MACOSX/" in name or name.rpartition("/")[2][:2] == "._")
    ]


def zipped(files: Mapping[str, bytes]) -> bytes:
    """Return a ZIP of the files, which are given by name."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()
