"""The values that variations draw on: the code's own constants, odd values, and stand-in callbacks."""

from __future__ import annotations

import ast
import builtins
import re
from typing import Any, Iterator

from ..shared.changes import FileChange, Statement, inside_head, names_in
from ..shared.plan import SIDES
from ..shared.recipes import Recipe, call, literal, plain, ref
from .tolerance import Tolerance

EMPTIES = [plain(each) for each in (None, 0, "", [], False, (), {})]
ANYTHING = [
    plain(each)
    for each in (1, -1, 2, True, "a", "ab", 1.5, 0.0, b"a", [0], [1, 2], (1, 2), {"a": 1}, {1}, [[]], [None])
]
ODD_TEXTS = [
    " ",
    "\n",
    "\t",
    "\r\n",
    "é",
    "ß",
    "İ",
    "²",
    "0",
    "1",
    "-1",
    "1.5",
    "A",
    "a b",
    "_",
    "-",
    ".",
    ",",
    "/",
    "\\",
    "'",
    '"',
    "%",
    "{",
    "<",
    "&",
]
ODD_FLOATS = [0.0, -0.0, 0.5, -0.5, 1.5, 2.5, 0.1, 1e-9, 1e16, float("inf"), float("-inf"), float("nan")]
ERRORS = ["ValueError", "TypeError", "KeyError"]
CLOCKS = {"time", "monotonic", "perf_counter", "time_ns", "monotonic_ns"}
WAITS = (0.5, 0.75, 1, 1.75, 10, 100, 100_000)
# `is True` and its kin, in a statement's dump.
IS_A_BOOL = re.compile(r"\[Is(Not)?\(\)\],\[Constant\((True|False)\)")
MOST_CONSTANTS = 80


def constants_of(node: ast.AST) -> Iterator[Any]:
    for each in inside_head(node):
        if isinstance(each, ast.Constant) and type(each.value) in (int, float, str, bytes):
            yield each.value


def pieces_of(text: str) -> list[str]:
    """A constant may be a pattern or a set of characters, which its own text would not match."""
    words = re.findall(r"(?<!\\)[A-Za-z]+|[^A-Za-z]", text) if len(text) <= 120 else []
    return [text, *words] if len(text) <= 40 else words


def keys_in(constant: Any) -> list[Any]:
    """A table may be written as one text, to be split."""
    return [*pieces_of(constant), *re.findall(r"\w+", constant)] if type(constant) is str else [constant]


def nearest_first(changed: list[Statement], everything: list[Statement], top_level: set[str]) -> list[ast.AST]:
    """The changed statements, their functions, then what those name."""
    readers = [each for each in everything if top_level and names_in(each.node, ast.Load) & top_level]
    functions = {each.function for each in changed + readers} - {""}
    around = [each for each in everything if each.function in functions]
    used = {name for each in around for name in names_in(each.node, ast.Load)}
    named = [
        each
        for each in everything
        if each.function in used or (not each.function and names_in(each.node, ast.Store) & used)
    ]
    return [each.node for each in changed + around + named]


def of_type(kind: type, values: list[Any]) -> list[Any]:
    return [each for each in values if type(each) is kind]


def waits_for(everything: list[Statement]) -> list[Recipe]:
    reads_clock = any(names_in(each.node, ast.Load) & CLOCKS for each in everything)
    return [call(ref("time", "sleep"), literal(each)) for each in WAITS if reads_clock]


def odd_items_for(changed: list[Statement]) -> list[Recipe]:
    operators = {type(part) for each in changed for part in inside_head(each.node)}
    # NaN breaks every ordering, so it is tried only where equality itself was rewritten.
    is_about_equality = operators & {ast.Eq, ast.NotEq} and not operators & {ast.Lt, ast.LtE, ast.Gt, ast.GtE}
    return [*EMPTIES[:3], *([literal(float("nan"))] if is_about_equality else [])]


def callbacks_for(nodes: list[ast.AST]) -> list[Recipe]:
    caught = [
        each.id
        for node in nodes
        if isinstance(node, ast.ExceptHandler)
        for each in inside_head(node)
        if isinstance(each, ast.Name)
    ]
    errors = [name for name in dict.fromkeys(caught + ERRORS) if hasattr(builtins, name) and name != "StopIteration"]
    return [
        *(Recipe("stub", "returns", (literal(each),)) for each in (None, 0, 1, "", True, False)),
        *(Recipe("stub", "raises", (ref("builtins", name),)) for name in errors),
        Recipe("stub", "echoes"),
        Recipe("stub", "collects"),
    ]


def constants_in(nodes: list[ast.AST]) -> list[Any]:
    return [value for node in nodes if not isinstance(node, ast.Raise) for value in constants_of(node)]


class Pool:
    """Constants come nearest first."""

    def __init__(self, changes: list[FileChange], odd_values: dict[str, list]) -> None:
        changed = [each.statement for change in changes for side in SIDES for each in change.changed[side]]
        everything = [each for change in changes for side in SIDES for each in change.statements[side]]
        nodes = nearest_first(changed, everything, {name for change in changes for name in change.top_level_names})
        found = constants_in(nodes)
        constants = list({repr(value): value for value in found}.values())[:MOST_CONSTANTS]

        self.texts: list[str] = list(
            dict.fromkeys(piece for each in of_type(str, constants) for piece in pieces_of(each))
        )
        self.bytes: list[bytes] = of_type(bytes, constants)
        self.integers: list[int] = of_type(int, constants)
        self.floats: list[float] = of_type(float, constants)
        self.constants = [literal(each) for each in constants]
        self.keys = list(dict.fromkeys(key for each in found for key in keys_in(each)))
        self.odd = odd_values
        self.tolerance = Tolerance(changes)
        self.waits = waits_for(everything)
        names = {name for each in changed for name in names_in(each.node, ast.Load)}
        asks_for_bool = any(IS_A_BOOL.search(each.text) for each in changed)
        self.asks_types = bool(asks_for_bool or "type" in names or self.tolerance.relatives)
        self.asks_own_class = bool(names & {"type", "__class__", "cls"})
        self.odd_items = odd_items_for(changed)
        self.callbacks = callbacks_for(nodes)
