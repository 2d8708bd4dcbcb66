"""Pass a named tuple of arrays between compiled functions as one pointer.

Numba passes a tuple by value, which is about ten machine words for each array in it. Behind a
reference its fields read as before, but calls are cheap and compiling is much shorter.
"""

from typing import Any, TypeVar

from numba.core import cgutils, types
from numba.core.imputils import impl_ret_borrowed
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import (
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    type_callable,
)

Bundle = TypeVar("Bundle")


def by_reference(bundle: Bundle) -> Bundle:
    """Return a pointer to `bundle` in compiled code, and `bundle` itself in Python.

    Use it only on a kernel's own arguments, which outlive the reference.
    """
    return bundle


class _Reference(types.Type):
    def __init__(self, bundle: Any) -> None:
        self.bundle = bundle
        super().__init__(name=f"ref({bundle})")

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        return "ref", (self.bundle,)


@register_model(_Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(
            manager, reference, manager.lookup(reference.bundle).get_value_type().as_pointer()
        )


@type_callable(by_reference)
def _type_of_reference(context: Any) -> Any:
    return lambda bundle: _Reference(bundle)


@lower_builtin(by_reference, types.BaseNamedTuple)
def _take_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return cgutils.alloca_once_value(builder, arguments[0])


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return dict(zip(reference.bundle.fields, reference.bundle, strict=True)).get(name)


@lower_getattr_generic(_Reference)
def _read_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    place = reference.bundle.fields.index(name)
    value = builder.load(cgutils.gep_inbounds(builder, pointer, 0, place))
    return impl_ret_borrowed(context, builder, reference.bundle[place], value)
