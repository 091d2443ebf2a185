"""Compares the values that the changed modules and their classes hold once imported."""

from __future__ import annotations

import inspect
import re
from types import ModuleType
from typing import Any, Iterator, NamedTuple

from ..run.describe import Describer
from ..run.sides import Sides
from ..run.worlds import World
from ..shared.recipes import is_private

BOOKKEEPING = (
    "__all__",
    "__doc__",
    "__slots__",
    "__builtins__",
    "__dict__",
    "__firstlineno__",
    "__static_attributes__",
    "__spec__",
    "__loader__",
    "__dataclass_fields__",
    "_abc_impl",
)

LAMBDA = re.compile(r"lambda \([^)]*\)")


class ValueDifference(NamedTuple):
    path: str
    name: str
    before: str
    after: str
    is_public: bool


class TableDescriber(Describer):
    """In a table of functions, which one stands where is the content."""

    def _callable(self, value: Any) -> str:
        code = getattr(value, "__code__", None)
        if code and code.co_name == "<lambda>":
            return f"lambda {inspect.signature(value)}"
        return "<function>"


def values_in(module: ModuleType) -> Iterator[tuple[str, Any]]:
    for name, value in list(vars(module).items()):
        if isinstance(value, type) and value.__module__ == module.__name__:
            yield f"{name}.__bases__", value.__bases__
            yield from ((f"{name}.{key}", each) for key, each in list(vars(value).items()) if key not in BOOKKEEPING)
        elif name not in BOOKKEEPING:
            yield name, value


def read_values(sides: Sides, world: World, path: str) -> dict[str, str]:
    module = world.modules.get(sides.modules.get(path, ""))
    values = [each for each in values_in(module) if not hasattr(type(each[1]), "__get__")] if module else []
    texts = {name: sides.look(world, lambda: TableDescriber(sides.plan, {})(value)) for name, value in values}
    return {name: text for name, text in texts.items() if text is not None}


def differing_values(sides: Sides) -> list[ValueDifference]:
    found = []
    for path in sides.plan.changed_paths:
        old, new = (read_values(sides, world, path) for world in (sides.old, sides.new))
        module = sides.modules.get(path, "")
        exported = getattr(sides.old.modules.get(module), "__all__", None)
        for name in old:
            if old[name] != new.get(name, old[name]):
                is_listed = exported is None or name.split(".")[0] in exported
                is_public = is_listed and not is_private(f"{module}.{name}") and "__" not in name
                # A lambda may give way to a function that does the same.
                is_public &= LAMBDA.sub("<function>", old[name]) != LAMBDA.sub("<function>", new[name])
                found.append(ValueDifference(path, name, f"held {old[name]}", f"held {new[name]}", is_public))
    return found


def lasting_differences(sides: Sides) -> list[ValueDifference]:
    """Those that a second import shows just the same."""
    found = differing_values(sides)
    if not found:
        return []
    sides.start_afresh()
    return [each for each in differing_values(sides) if each in found]
