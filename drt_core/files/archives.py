"""ZIP files, which is what workbooks, feeds and .drt files are, opened within limits."""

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
    """Its files, without the shadows that a Mac adds."""
    return [
        name
        for name in archive.namelist()
        if not (name.endswith("/") or "__MACOSX/" in name or name.rpartition("/")[2][:2] == "._")
    ]


def zipped(files: Mapping[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()
