"""Passing a named tuple of arrays between kernels as one pointer.

numba copies a tuple's fields at every call, and each array is seven words or more. With the
problem, the plan and the journal as arguments that is 150 words a call, which slows both
the search and the compiler. Nothing here matters to the method.
"""

from typing import Any

from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model


class Reference(types.Type):
    """The numba type of a pointer to a named tuple on the stack."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference[{target}]")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return f"Reference{self.target.instance_class.__name__}", ()


@register_model(Reference)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference) -> None:
        pointer = manager.lookup(reference.target).get_value_type().as_pointer()
        super().__init__(manager, reference, pointer)


@infer_getattr
class _Fields(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return dict(zip(reference.target.fields, reference.target, strict=True)).get(name)


@lower_getattr_generic(Reference)
def _read_field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    field = reference.target.fields.index(name)
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, field))


@intrinsic
def by_reference(typing_context: Any, arguments: Any) -> Any:
    """The same arguments, with a reference in place of each named tuple."""
    result = types.Tuple(
        [Reference(kind) if isinstance(kind, types.BaseNamedTuple) else kind for kind in arguments]
    )

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        passed = [
            cgutils.alloca_once_value(builder, value) if isinstance(kind, Reference) else value
            for kind, value in zip(result, cgutils.unpack_tuple(builder, values[0]), strict=True)
        ]
        return context.make_tuple(builder, result, passed)

    return result(arguments), build
