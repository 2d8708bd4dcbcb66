"""The Numba decorators that all kernels use, with the reason for each flag."""

import hashlib
import inspect
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from drt_core.compiled.linking import HelperCompiler, ignoring_literals
from drt_core.errors import InputError
from drt_core.folders import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])
# A structured array, or one of its rows. Kernels read fields as attributes, which NumPy's
# own types cannot describe.
Records = Any

_DECORATED = re.compile(rb"^@(helper|inlined|kernel)", re.MULTILINE)
_IMPORTED = re.compile(rb"^from drt_core\.([\w.]+) import", re.MULTILINE)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call. It must not allocate.

    Without reference counts arrays are cheap to pass, and without wrappers for Python the first
    start is much shorter.
    """
    return cast(Function, _for_kernels(function, forceinline=False))


def inlined(function: Function) -> Function:
    """Compile a `helper` that is always inlined into its callers.

    For the innermost loops, where a call would cost more than the function's work.
    """
    return cast(Function, _for_kernels(function, forceinline=True))


def _for_kernels(function: Callable[..., Any], *, forceinline: bool) -> Any:
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function
    flags: dict[str, Any] = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    flags |= {"forceinline": forceinline, "pipeline_class": HelperCompiler}
    return ignoring_literals(numba.njit(error_model="numpy", **flags)(function))


def kernel(function: Function) -> Function:
    """Compile a function that Python calls: cached on disk, and free of the GIL."""
    # Numba renews a cache only when the kernel's own file changes. Naming it after the files
    # around it keeps an updated helper from being ignored.
    function.__qualname__ += "_" + _digest(Path(inspect.getfile(function)).parent)
    compiled = numba.njit(error_model="numpy", nogil=True)(function)
    if not numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        _keep_on_disk(compiled)
    return cast(Function, compiled)


def _keep_on_disk(compiled: Any) -> None:
    """Turn on Numba's disk cache for a kernel, if there is a folder to write to.

    Numba tries beside the source and in the user's home. Failing those, the planner's cache folder
    is used, and failing that the kernel is not cached.
    """
    try:
        compiled.enable_caching()
    except RuntimeError:
        with suppress(InputError, RuntimeError):
            numba.config.CACHE_DIR = str(cache_folder("kernels"))  # type: ignore[attr-defined]
            compiled.enable_caching()


@cache
def _digest(folder: Path) -> str:
    """Return a short hash of the compiled modules in `folder`, and of all that they import.

    Modules that are not compiled count too, since their constants are compiled in.
    """
    package, sources = Path(__file__).parents[1], dict[Path, bytes]()
    waiting = [path for path in folder.glob("*.py") if _DECORATED.search(path.read_bytes())]
    while waiting:
        if (path := waiting.pop()) not in sources and path.is_file():
            source = sources[path] = path.read_bytes()
            names = _IMPORTED.findall(source) if _DECORATED.search(source) else []
            waiting += [package / f"{name.decode().replace('.', '/')}.py" for name in names]
    return hashlib.sha256(b"".join(sources[path] for path in sorted(sources))).hexdigest()[:8]
