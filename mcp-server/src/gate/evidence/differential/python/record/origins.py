"""Remembers how the project's objects came to be.

An object is made again by its constructor and the calls that followed, never from its private
state, which the change may have laid out differently and which a variation would corrupt.
"""

from __future__ import annotations

import weakref
from types import FrameType, FunctionType
from typing import Any, Callable

from ..shared.recipes import Recipe

MOST_STEPS = 12
MOST_OBJECTS = 20_000
CLOSURES_SEARCHED = 20


def hold(value: Any) -> Callable[[], Any]:
    """Weakly where that can be, since a test may count on an object's end."""
    try:
        return weakref.ref(value)
    except TypeError:
        return lambda: value


class Origin:
    def __init__(self, value: Any, made_by: Recipe, touched: bool) -> None:
        self.held = hold(value)
        self.made_by = made_by
        self.recipe = made_by
        self.steps: tuple[Recipe, ...] = ()
        self.touched = touched
        self.busy = False
        self.attributes: dict[str, int] = {}

    def add_step(self, step: Recipe) -> None:
        if len(self.steps) < MOST_STEPS:
            self.steps += (step,)
            self.recipe = Recipe("after", None, (self.made_by, *self.steps))


class Origins:
    def __init__(self) -> None:
        self._by_id: dict[int, Origin] = {}
        self._closures: dict[int, list[Origin]] = {}

    def add(self, value: Any, made_by: Recipe, touched: bool = False) -> Origin:
        if len(self._by_id) > MOST_OBJECTS:
            self._by_id.clear()
        origin = self._by_id[id(value)] = Origin(value, made_by, touched)
        if type(value) is FunctionType:
            closures = self._closures.setdefault(id(value.__code__), [])
            closures[:] = [origin, *closures[:CLOSURES_SEARCHED]]
        return origin

    def of(self, value: Any) -> Origin | None:
        origin = self._by_id.get(id(value))
        return origin if origin and value is not None and origin.held() is value else None

    def of_closure(self, frame: FrameType) -> Origin | None:
        """A frame does not name its function, but shares its cells."""
        values = frame.f_locals
        for origin in self._closures.get(id(frame.f_code), ()):
            function = origin.held()
            cells = zip(frame.f_code.co_freevars, getattr(function, "__closure__", None) or ())
            if function and all(name not in values or cell.cell_contents is values[name] for name, cell in cells):
                return origin
        return None
