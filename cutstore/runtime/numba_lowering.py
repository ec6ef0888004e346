"""Shorter LLVM code for kernels. Most of compiling is writing, parsing and optimising that code.

Numba gives most variables a place on the stack, copies an array's description (its address, shape
and strides) to read one item, and passes a tuple of arrays as a hundred separate numbers. LLVM then
has to remove all that. The code here leaves it out from the start, which is safe because kernels
keep no reference counts. It relies on private parts of Numba, and only `numba_internals` uses it.
"""

from collections import Counter
from typing import Any

from numba.core import cgutils, ir, types
from numba.core.compiler_machinery import register_pass
from numba.core.datamodel import default_manager
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering


class _ShortLower(Lower):  # type: ignore[misc]
    def init(self) -> None:
        """Keeps a variable off the stack if it is set just once, in the first block."""
        super().init()
        assigned = {
            label: [each.target.name for each in block.find_insts(ir.Assign)]
            for label, block in self.blocks.items()
        }
        times = Counter(name for names in assigned.values() for name in names)
        self._singly_assigned_vars |= {name for name in assigned[self.firstblk] if times[name] == 1}

    def lower_getitem(self, wanted: Any, expr: Any, array: Any, index: Any, signature: Any) -> Any:
        if (address := self._address(array, index)) is None:
            return super().lower_getitem(wanted, expr, array, index, signature)
        item_type = self.typeof(array.name).dtype
        item = self.context.unpack_value(self.builder, item_type, address)
        return self.context.cast(self.builder, item, item_type, wanted)

    def lower_setitem(self, array: Any, index: Any, value: Any, signature: Any) -> None:
        if (address := self._address(array, index)) is None:
            super().lower_setitem(array, index, value, signature)
            return
        item_type, given = self.typeof(array.name).dtype, self.typeof(value.name)
        item = self.context.cast(self.builder, self.loadvar(value.name), given, item_type)
        self.context.pack_value(self.builder, item_type, item, address)

    def _address(self, array: Any, index: Any) -> Any:
        """Where one number of a contiguous array lies, or None for any other kind of indexing."""
        array_type, index_type = self.typeof(array.name), self.typeof(index.name)
        is_tuple = isinstance(index_type, types.BaseTuple)
        index_types = list(index_type) if is_tuple else [index_type]
        if not _is_one_number(array_type, index_types):
            return None
        context, builder, given = self.context, self.builder, self.loadvar(index.name)
        values = cgutils.unpack_tuple(builder, given, len(index_types)) if is_tuple else [given]
        places = [
            context.cast(builder, value, kind, types.intp)
            for value, kind in zip(values, index_types, strict=True)
        ]
        model, fields = context.data_model_manager[array_type], self.loadvar(array.name)
        return cgutils.get_item_pointer2(
            context,
            builder,
            data=model.get(builder, fields, "data"),
            shape=cgutils.unpack_tuple(builder, model.get(builder, fields, "shape")),
            strides=None,
            layout="C",
            inds=places,
            wraparound=any(kind.signed for kind in index_types),
            boundscheck=context.enable_boundscheck,
        )


def _is_one_number(array: Any, indices: list[Any]) -> bool:
    return (
        isinstance(array, types.Array)
        and array.layout == "C"
        and array.aligned
        and isinstance(array.dtype, types.Number | types.Boolean)
        and len(indices) == array.ndim
        and all(isinstance(each, types.Integer) for each in indices)
    )


@register_pass(mutates_CFG=True, analysis_only=False)
class ShortLowering(NativeLowering):  # type: ignore[misc]
    """Replaces the step in which Numba writes LLVM code, which it calls lowering."""

    _name = "cutstore_lowering"
    lowering_class = _ShortLower


def _pass_own_tuples_whole(tuple_kind: type) -> None:
    """Each named tuple of this package becomes one argument. Other tuples stay as they are."""
    usual_model = default_manager._handlers[tuple_kind]

    def model_of(manager: Any, tuple_type: Any) -> Any:
        model = usual_model(manager, tuple_type)
        if tuple_type.instance_class.__module__.startswith("cutstore."):
            model.get_argument_type = model.get_value_type
            model.as_argument = model.from_argument = lambda _builder, value: value
        return model

    default_manager.register(tuple_kind, model_of)


_pass_own_tuples_whole(types.NamedTuple)
_pass_own_tuples_whole(types.NamedUniTuple)
