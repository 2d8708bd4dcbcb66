"""Compile a helper only as far as its callers need: to LLVM code that they link in.

Left alone, Numba optimises each helper with all that it calls, and makes machine code of it that
nobody runs. A kernel then pays for its innermost helpers once for each level above them.
"""

from typing import Any

from numba.core import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _ForLinking(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        """Skip the optimisation, which the calling kernel does once for all its helpers."""

    def _finalize_final_module(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # keeps a copy for the callers
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"  # for which no machine code is made
        super()._finalize_final_module()


class HelperCompiler(Compiler):
    """A Numba pipeline that compiles a helper for linking only, without machine code."""

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _ForLinking(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


def ignoring_literals(dispatcher: Any) -> Any:
    """Make a dispatcher compile once for integers, not for each constant a caller passes."""
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, kws: resolve(tuple(map(types.unliteral, args)), kws)
    return dispatcher
