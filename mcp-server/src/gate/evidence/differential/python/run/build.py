"""Makes the values of a recipe, inside one world."""

from __future__ import annotations

from contextlib import ExitStack
from functools import partial
from typing import Any, Callable

from ..shared.recipes import PATCH, Recipe, is_patch, ref
from .definitions import UNBUILDABLE, Definitions
from .sandbox import stop
from .spies import Counted, Opaque, StandIn, spy, stub
from .worlds import load

COLLECTIONS = {"list": list, "tuple": tuple, "set": set, "frozenset": frozenset, "dict": dict, "pair": tuple}
MADE_ONCE = ("function", "class", "call", "after", "object", "mock")


class Builder:
    """`on_callback` hears of each call to a callback, `on_callee` of each thing called, and `tick` of each step."""

    def __init__(
        self, on_callback: Callable[..., None], on_callee: Callable[[Recipe, Any], None], tick: Callable[[], None]
    ) -> None:
        self.on_callback, self.on_callee, self.tick = on_callback, on_callee, tick
        self.given: dict[int, Any] = {}
        self.iterators: list[Counted] = []
        self.it: Any = None
        self.stumbled = False
        self.patches = ExitStack()
        self._made: dict[int, Any] = {}
        self._definitions = Definitions(self.build)
        self._callbacks = 0

    def build(self, recipe: Recipe) -> Any:
        kind = recipe.kind
        if kind == "literal":
            return recipe.value
        if id(recipe) in self._made:
            return self._made[id(recipe)]
        value = self._collection(recipe) if kind in COLLECTIONS else getattr(self, f"_{kind}")(recipe)
        if kind in MADE_ONCE:
            self._made[id(recipe)] = value
        if kind in ("list", "set", "dict", "object", "iter"):
            self.given[id(value)] = value
        return value

    def argument(self, recipe: Recipe) -> Any:
        """As `build`, but that the tests' functions are watched."""
        if recipe.kind != "function":
            return self.build(recipe)
        if id(recipe.parts) not in self._made:
            self._made[id(recipe.parts)] = self._watched(self.build(recipe))
        return self._made[id(recipe.parts)]

    def prepare(self, recipe: Recipe) -> tuple[Callable[[], Any], list[tuple[str, Any]]]:
        """The last step of a recipe, not yet taken, and by name the values that it might change."""
        if recipe.kind not in ("call", "attr", "assign"):
            return lambda: self.build(recipe), []
        for patch in filter(is_patch, recipe.parts):
            self._patch(patch)
        first, *rest = (each for each in recipe.parts if not is_patch(each))
        is_method = recipe.kind == "call" and first.kind == "attr"
        owner = self.build(first.parts[0] if is_method else first)
        placed = [self.argument(each) for each in rest if each.kind != "keyword"]
        named = {each.value: self.argument(each.parts[0]) for each in rest if each.kind == "keyword"}
        values = [*((f"argument {at + 1}", each) for at, each in enumerate(placed)), *named.items()]
        if first.kind != "ref":
            values.append(("the object", owner))
        self.tick()
        name = first.value if is_method else recipe.value
        if name and recipe.kind != "assign" and not hasattr(type(owner), "__getattr__") and name not in dir(owner):
            stop(UNBUILDABLE)
        if recipe.kind != "call":
            return lambda: (setattr if placed else getattr)(owner, name, *placed), values
        callee = getattr(owner, name) if is_method else owner
        self.on_callee(recipe, callee)
        return lambda: callee(*placed, **named), values

    def _patch(self, patch: Recipe) -> None:
        module, path = patch.value.removeprefix(PATCH).split(":")
        home, _, name = path.rpartition(".")
        owner, value = self._ref(ref(module, home)), self.argument(patch.parts[0])
        if not callable(value):
            stop(UNBUILDABLE)
        if name in vars(owner):
            self.patches.callback(setattr, owner, name, vars(owner)[name])
        else:
            self.patches.callback(delattr, owner, name)
        setattr(owner, name, value)

    def _call(self, recipe: Recipe) -> Any:
        return self.prepare(recipe)[0]()

    _attr = _assign = _call

    def _collection(self, recipe: Recipe) -> Any:
        items = [self.argument(each) for each in recipe.parts]
        try:
            return COLLECTIONS[recipe.kind](items)
        except TypeError:
            stop(UNBUILDABLE)

    def _iter(self, recipe: Recipe) -> Counted:
        return self._counted(iter([self.argument(each) for each in recipe.parts]))

    def _counted(self, iterator: Any) -> Counted:
        self.iterators.append(Counted(iterator))
        return self.iterators[-1]

    def _ref(self, recipe: Recipe) -> Any:
        module, name = recipe.value
        try:
            found = load(module) if module != "__main__" else stop(UNBUILDABLE)
            for part in name.split(".") if name else ():
                found = getattr(found, part)
        except Exception:
            stop(UNBUILDABLE)
        return found

    def _member(self, recipe: Recipe) -> Any:
        members = self.build(recipe.parts[0]).__members__
        self.on_callee(recipe, members)
        return members[recipe.value] if recipe.value in members else stop(UNBUILDABLE)

    def _item(self, recipe: Recipe) -> Any:
        return self.build(recipe.parts[0])[recipe.value]

    def _subclass(self, recipe: Recipe) -> Any:
        base = self.build(recipe.parts[0])
        if not isinstance(base, type):
            return base
        try:
            return type(base)(f"Sub{base.__name__}", (base,), {"__module__": base.__module__})
        except Exception:
            stop(UNBUILDABLE)

    def _it(self, _: Recipe) -> Any:
        return self.it

    def _after(self, recipe: Recipe) -> Any:
        subject, outer = self.build(recipe.parts[0]), self.it
        for step in recipe.parts[1:]:
            self.it = subject
            try:
                self._call(step)
            except Exception:  # The tests went on after it, too.
                self.stumbled = True
        self.it = outer
        return subject

    def _opaque(self, _: Recipe) -> Opaque:
        return Opaque()

    _cycle = _opaque

    def _stub(self, recipe: Recipe) -> Any:
        def unwatched(part: Recipe) -> Any:
            return stub(part.value, *map(self.build, part.parts))

        is_async = recipe.value == "is async"
        return self._watched(stub("is async", unwatched(recipe.parts[0])) if is_async else unwatched(recipe))

    def _mock(self, recipe: Recipe) -> StandIn:
        members = {each.value: self.build(each.parts[0]) for each in recipe.parts}
        self._callbacks += 1
        return StandIn(partial(self.on_callback, self._callbacks), recipe.value, members)

    def _watched(self, function: Any) -> Any:
        self._callbacks += 1
        watched = spy(function, self._callbacks, self.on_callback)
        self.given[id(watched)] = watched
        return watched

    def _function(self, recipe: Recipe) -> Any:
        return self._definitions.make_function(recipe)

    def _class(self, recipe: Recipe) -> Any:
        return self._definitions.make_class(recipe)

    def _object(self, recipe: Recipe) -> Any:
        made = self._definitions.make_object(recipe)
        is_plain_iterator = type(made).__module__ in ("builtins", "itertools") and hasattr(made, "__next__")
        return self._counted(made) if is_plain_iterator else made
