"""Which version of the planner this is, as far as plans can tell."""

import hashlib
from functools import cache
from pathlib import Path

_FOLDERS = ("model", "roads", "routing", "editing", "figures", "demand", "studies")
_SHAPE_A_PLAN = ("planning.py", *(f"{folder}/**/*.py" for folder in _FOLDERS))


@cache
def release_digest() -> str:
    """Return a digest of the source code that shapes a plan, the same on every system.

    Any change to the rules, the roads, the search or the figures gives another.
    """
    package = Path(__file__).parents[1]
    paths = (path for each in _SHAPE_A_PLAN for path in sorted(package.glob(each)))
    source = b"".join(map(Path.read_bytes, paths))
    return hashlib.sha256(source.replace(b"\r\n", b"\n")).hexdigest()
