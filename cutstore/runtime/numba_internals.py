"""Compiling with Numba's private parts. `compiler` goes without this module if any of it fails."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numba
from numba.core import typed_passes, types, untyped_passes
from numba.core.caching import FunctionCache, NullCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from cutstore.runtime.numba_lowering import ShortLowering

_OPTIONS = {"no_cfunc_wrapper": True, "no_rewrites": True, "_nrt": False}
# The first inlines inner functions, and the second marks where to release references. Kernels have
# neither inner functions nor reference counts.
_NEEDLESS_STEPS = (untyped_passes.InlineClosureLikes, typed_passes.IRLegalization)
_SIGNATURES: dict[Any, Any] = {}


def kernel_dispatcher(
    function: Callable[..., Any],
    options: dict[str, Any],
    compiling: Callable[[], None],
    unsaved: Callable[[], None],
) -> Any:
    """With a cache that survives damage. It calls `compiling` and `unsaved` to tell the user."""
    dispatcher = numba.njit(**options, **_OPTIONS, pipeline_class=_ForCalling)(function)
    try:
        dispatcher._cache = _ForgivingCache(function, compiling, unsaved)  # as `cache=True` does
    except RuntimeError:  # no folder is writable
        unsaved()
        dispatcher._cache = NullCache()
    return dispatcher


def helper_dispatcher(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    """It is inlined into its callers, and compiled once whatever kind of integer they pass."""
    more = {"no_cpython_wrapper": True, "forceinline": True}
    dispatcher = numba.njit(**options, **_OPTIONS, **more, pipeline_class=_ForInlining)(function)
    template_for = dispatcher.get_call_template
    dispatcher.get_call_template = lambda given, named: template_for(
        tuple(map(_widened, given)), named
    )
    dispatcher._insert = lambda *_: None  # Python never calls it, so it needs no entry
    return dispatcher


def _widened(kind: Any) -> Any:
    kind = getattr(kind, "literal_type", kind)
    return types.int64 if kind == types.int32 else kind


class _KernelLibrary(JITCodeLibrary):  # type: ignore[misc]
    """Optimises a kernel once. Numba's two earlier rounds help to remove reference counting."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        made = self._codegen._module_pass_manager()
        passes, *more = made if isinstance(made, tuple) else [made]  # Numba 0.61 gives no tuple
        passes.run(self._final_module, *more)


class _ShortCompiler(Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> list[Any]:
        [pipeline] = super().define_pipelines()
        pipeline.passes = [
            (ShortLowering if step is typed_passes.NativeLowering else step, description)
            for step, description in pipeline.passes
            if step not in _NEEDLESS_STEPS
        ]
        pipeline.finalize()
        return [pipeline]


class _ForCalling(_ShortCompiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _KernelLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        with _remembering_signatures():
            return super().compile_extra(function)


@contextmanager
def _remembering_signatures() -> Iterator[None]:
    """Numba tries each overload of `[]` and `+` anew at every use, a sixth of all its work.

    Its compiler's lock is held, so no other code sees the changed method.
    """
    resolve = types.BaseFunction.get_call_type

    def remembered(function: Any, context: Any, given: Any, named: Any) -> Any:
        if named:
            return resolve(function, context, given, named)
        if (key := (function, tuple(given))) not in _SIGNATURES:
            signature = resolve(function, context, given, named)
            _SIGNATURES[key] = signature, function._impl_keys[signature.args]
        signature, overload = _SIGNATURES[key]
        function._impl_keys[signature.args] = overload  # as `resolve` does
        return signature

    types.BaseFunction.get_call_type = remembered
    try:
        yield
    finally:
        types.BaseFunction.get_call_type = resolve


class _InlinedLibrary(_KernelLibrary):
    """A helper's code is optimised and made into machine code only as a part of its kernel."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _ForInlining(_ShortCompiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _InlinedLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.flags.no_compile = True
        result = super().compile_extra(function)._replace(entry_point=object())
        result.target_context.insert_user_function(
            result.entry_point, result.fndesc, [result.library]
        )
        return result


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A damaged entry or a full disk costs time, and never the build."""

    def __init__(
        self, function: Any, compiling: Callable[[], None], unsaved: Callable[[], None]
    ) -> None:
        super().__init__(function)
        self._compiling, self._unsaved = compiling, unsaved

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            loaded = super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise anything
            loaded = None
            with suppress(OSError):
                self.flush()
        if loaded is None:
            self._compiling()
        return loaded

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            super().save_overload(signature, result)
        except Exception:
            self._unsaved()
            with suppress(OSError):
                self.flush()  # the index may now name a file that holds another entry
