"""Whether a change alters which kinds of value the code takes, and the values that would show it."""

from __future__ import annotations

import ast
from typing import Iterator

from ..shared.changes import FileChange, inside_head
from ..shared.plan import SIDES
from ..shared.recipes import Recipe, call, literal, plain, ref

CONVERSIONS = {"str", "int", "float", "list", "tuple"}


def made(module: str, name: str, *arguments: Recipe) -> Recipe:
    return Recipe("object", name, (call(ref(module, name), *arguments),))


def subclassed(name: str, value: Recipe) -> Recipe:
    return Recipe("object", f"Sub{name}", (call(Recipe("subclass", None, (ref("builtins", name),)), value),))


# Each passes some tests of type that its commoner relative passes, and fails others.
RELATIVES = [
    *map(plain, (True, 1.0, 1j, b"a", (1,), {1}, frozenset({1}))),
    made("builtins", "bytearray", literal(b"a")),
    made("builtins", "range", literal(2)),
    made("collections", "deque", plain([1])),
    made("collections", "OrderedDict", plain({"a": 1})),
    made("collections", "UserDict", plain({"a": 1})),
    made("decimal", "Decimal", literal("1.5")),
    made("datetime", "date", *map(literal, (2020, 1, 2))),
    made("datetime", "datetime", *map(literal, (2020, 1, 2, 3))),
    subclassed("str", literal("a")),
    subclassed("list", plain([1])),
    subclassed("tuple", plain([1])),
]


def calls_in(changes: list[FileChange], side: str) -> Iterator[tuple[str, ast.Call]]:
    for changed in (each for change in changes for each in change.changed[side]):
        for node in inside_head(changed.statement.node):
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
                yield node.func.id, node


def types_asked_for(changes: list[FileChange], side: str) -> set[str]:
    asked = [node.args[1] for name, node in calls_in(changes, side) if name == "isinstance" and node.args[1:]]
    return {ast.unparse(each).rpartition(".")[2] for node in asked for each in getattr(node, "elts", [node])}


class Tolerance:
    """It `is_altered` if a test of type differs or a conversion is gone: then the old code coped on purpose."""

    def __init__(self, changes: list[FileChange]) -> None:
        asked = [types_asked_for(changes, side) for side in SIDES]
        old, new = ({name for name, _ in calls_in(changes, side)} & CONVERSIONS for side in SIDES)
        self.relatives = RELATIVES if asked[0] != asked[1] else []
        self.is_altered = bool(asked[0] - asked[1] or old - new)
