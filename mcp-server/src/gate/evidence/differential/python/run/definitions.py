"""Makes again the functions, classes and objects that the tests defined."""

from __future__ import annotations

import builtins
import marshal
from functools import lru_cache, partial
from types import CellType, CodeType, FunctionType
from typing import Any, Callable

from ..shared.recipes import Recipe
from .sandbox import stop

UNBUILDABLE = "need a value that cannot be made again"


@lru_cache(maxsize=None)
def code_of(data: bytes) -> CodeType:
    return marshal.loads(data)


class Definitions:
    """`build` makes their parts."""

    def __init__(self, build: Callable[[Recipe], Any]) -> None:
        self.build = build
        self._by_key: dict[str, Any] = {}
        self._cycles: list[tuple[str, Callable[[Any], None]]] = []

    def make_function(self, recipe: Recipe) -> Any:
        code = code_of(recipe.value.code)
        scope = {"__builtins__": builtins, "__name__": recipe.value.module}
        cells = {name: CellType() for name in code.co_freevars}
        function = FunctionType(code, scope, None, None, tuple(cells.values()))
        setters = {
            "global": scope.__setitem__,
            "cell": lambda name, value: setattr(cells[name], "cell_contents", value),
            "attribute": function.__setattr__,
        }
        for part in recipe.parts:
            role, name = part.value.split(" ", 1)
            inner = part.parts[0]
            setters[role](name, self.build(inner))
            if inner.kind == "cycle":
                self._cycles.append((inner.value, partial(setters[role], name)))
        return self._close_cycles(recipe, function)

    def make_class(self, recipe: Recipe) -> Any:
        if recipe.value.key in self._by_key:
            return self._by_key[recipe.value.key]
        maker, bases, *members = recipe.parts
        try:
            namespace = {each.value: self.build(each.parts[0]) for each in members}
            made = self.build(maker)(recipe.value.name, self.build(bases), namespace)
        except Exception:
            stop(UNBUILDABLE)
        self._by_key[recipe.value.key] = made
        return self._close_cycles(recipe, made)

    def _close_cycles(self, recipe: Recipe, made: Any) -> Any:
        for key, fill in self._cycles:
            if key == recipe.value.key:
                fill(made)
        return made

    def make_object(self, recipe: Recipe) -> Any:
        maker, *arguments = recipe.parts[0].parts
        try:
            made = self.build(maker)(*map(self.build, arguments))
            for part in recipe.parts[1:]:
                restore(made, part, self.build(part.parts[0]))
        except Exception:
            stop(UNBUILDABLE)
        return made


def restore(made: Any, part: Recipe, value: Any) -> None:
    if part.kind == "keyword":
        object.__setattr__(made, part.value, value)
    elif part.kind == "state":
        made.__setstate__(value)
    elif part.kind == "items":
        made.extend(value)
    else:
        for key, item in value.items():
            made[key] = item
