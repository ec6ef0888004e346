"""Every use of Numba's private parts. `compiler` goes without this module if any of it fails."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numba
from numba.core import types
from numba.core.caching import FunctionCache, NullCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_OPTIONS = {"no_cfunc_wrapper": True, "no_rewrites": True, "_nrt": False}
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
    """The passes over each function are left out, as those over the whole module repeat them."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout


class _ForCalling(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _KernelLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        with _remembering_signatures(self.state.typingctx):
            return super().compile_extra(function)


@contextmanager
def _remembering_signatures(context: Any) -> Iterator[None]:
    """Numba tries each overload of `[]` and `+` anew at every use, a sixth of all its work.

    Its compiler's lock is held, so no other code sees the changed context.
    """
    resolve = context.resolve_function_type

    def remembered(function: Any, given: Any, named: Any) -> Any:
        if named or isinstance(function, types.Dispatcher):
            return resolve(function, given, named)
        if (key := (function, tuple(given))) not in _SIGNATURES:
            _SIGNATURES[key] = resolve(function, given, named)
        return _SIGNATURES[key]

    context.resolve_function_type = remembered
    try:
        yield
    finally:
        del context.resolve_function_type


class _InlinedLibrary(_KernelLibrary):
    """A helper's code is optimised and made into machine code only as a part of its kernel."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _ForInlining(Compiler):  # type: ignore[misc]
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
