"""Turns a live value into a recipe, without changing or consuming it."""

from __future__ import annotations

import ast
import inspect
import marshal
import sys
import types
from itertools import islice
from typing import Any, Iterable

from ..shared.plan import Plan
from ..shared.recipes import SCALARS, Recipe, Source, attr, call, keyword, literal, pair, ref
from .names import among_globals, by_own_name, definition_of, names_used
from .objects import capture_object
from .origins import Origins

MOST_PARTS = 600
MOST_ITEMS = 60
DEEPEST = 14
LONGEST_TEXT = 20_000
MADE_WITH_CLASS = ("__dict__", "__weakref__", "_abc_impl", "__abstractmethods__", "__slotnames__")


class Capture:
    """For the values of one call."""

    def __init__(self, plan: Plan, origins: Origins, modules: list[types.ModuleType]) -> None:
        self.plan, self.origins, self.modules = plan, origins, modules
        self.touched = False
        self._left = MOST_PARTS
        self._open: list[int] = []
        self._done: dict[int, tuple[Any, Recipe]] = {}

    def __call__(self, value: Any) -> Recipe:
        kind = type(value)
        if kind in SCALARS:
            return literal(value[:LONGEST_TEXT] if kind in (str, bytes) else value)
        if id(value) in self._done:
            return self._done[id(value)][1]
        if id(value) in self._open and (kind is types.FunctionType or issubclass(kind, type)):
            return Recipe("cycle", key_of(value))
        self._left -= 1
        recipe = Recipe("opaque", kind.__name__)
        if self._left < 0 or len(self._open) > DEEPEST or id(value) in self._open:
            return recipe
        self._open.append(id(value))
        try:
            recipe = self._compound(value) or recipe
        except Exception:  # Any object may refuse to be looked at.
            pass
        self._open.pop()
        self._done[id(value)] = (value, recipe)
        return recipe

    def all(self, values: Iterable[Any]) -> tuple[Recipe, ...]:
        return tuple(map(self, islice(values, MOST_ITEMS)))

    def pairs(self, items: Iterable[Any]) -> Recipe:
        return Recipe("dict", None, tuple(pair(self(key), self(item)) for key, item in islice(items, MOST_ITEMS)))

    def _compound(self, value: Any) -> Recipe | None:
        kind = type(value)
        if kind in (list, tuple, set, frozenset):
            return Recipe(kind.__name__, None, self.all(value))
        if kind is dict:
            return self.pairs(value.items())
        if issubclass(kind, types.ModuleType):
            return ref(value.__name__)
        if issubclass(kind, type):
            return by_own_name(value) or among_globals(value, [types]) or self._class(value)
        origin = self.origins.of(value)
        named = by_own_name(value) if callable(value) else None
        if named and not self.plan.is_test(getattr(sys.modules[named.value[0]], "__file__", None)):
            return named
        if origin:
            self.touched |= origin.touched
            return origin.recipe
        if kind is types.FunctionType:
            own = self.plan.is_source(value.__code__.co_filename)
            return among_globals(value, self.modules) if own else self._function(value)
        if kind in (types.MethodType, types.BuiltinMethodType, types.MethodWrapperType):
            return attr(self(value.__self__), value.__name__)
        if kind is types.GeneratorType:
            return self._generator(value)
        # A mock may have a module's name just now, but will not in another process.
        if kind.__module__ == "unittest.mock":
            return capture_object(value, self)
        return among_globals(value, self.modules) or capture_object(value, self)

    def _function(self, function: types.FunctionType) -> Recipe:
        code = function.__code__
        cells = {name: cell.cell_contents for name, cell in zip(code.co_freevars, function.__closure__ or ())}
        attributes = {"__defaults__": function.__defaults__, "__kwdefaults__": function.__kwdefaults__}
        return self._code(code, function.__globals__, cells, {**attributes, **vars(function)}, key_of(function))

    def _code(self, code: types.CodeType, scope: dict, cells: dict, attributes: dict, key: str) -> Recipe:
        node = definition_of(code)[1]
        text = ast.unparse(node) if isinstance(node, ast.Lambda) else code.co_name
        used = {name: scope[name] for name in sorted(names_used(code)) if name in scope}
        groups = (("global", used), ("cell", cells), ("attribute", attributes))
        parts = (keyword(f"{role} {name}", self(each)) for role, group in groups for name, each in group.items())
        source = Source(key, code.co_name, scope.get("__name__", ""), text, marshal.dumps(code, 2))
        return Recipe("function", source, tuple(parts))

    def _class(self, kind: type) -> Recipe:
        members = (
            keyword(name, self(each))
            for name, each in vars(kind).items()
            if name not in MADE_WITH_CLASS and type(each) is not types.MemberDescriptorType
        )
        source = Source(key_of(kind), kind.__name__, kind.__module__, kind.__name__)
        return Recipe("class", source, (self(type(kind)), self(kind.__bases__), *members))

    def _generator(self, generator: Any) -> Recipe:
        """One that has not begun is a call of its code. Any other leaves variations to fill it."""
        code = generator.gi_code
        if inspect.getgeneratorstate(generator) != inspect.GEN_CREATED or self.plan.is_source(code.co_filename):
            return Recipe("iter")
        values = generator.gi_frame.f_locals
        cells = {name: values[name] for name in code.co_freevars}
        function = self._code(code, generator.gi_frame.f_globals, cells, {}, code.co_name)
        arguments = self.all(values[name] for name in code.co_varnames[: code.co_argcount])
        return Recipe("object", "generator", (call(function, *arguments),))


def key_of(value: Any) -> str:
    line = value.__code__.co_firstlineno if type(value) is types.FunctionType else 0
    return f"{value.__module__}:{value.__qualname__}:{line}"
