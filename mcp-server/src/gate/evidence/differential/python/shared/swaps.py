"""Finds functions in which nothing changed but an operator, a constant or a name.

Such an edit is seldom a cleanup, so finding no difference is not enough to clear it.
"""

from __future__ import annotations

import ast
import builtins
from typing import Any, NamedTuple

from .changes import WITHOUT_EFFECT, FileChange, dump, head_of
from .plan import SIDES, Target

MOST_SWAPS = 2
SAME_IN_PRACTICE = ({ast.Eq, ast.Is}, {ast.NotEq, ast.IsNot})
BUILT_IN = {name for kind in (builtins, str, list, dict, set) for name in dir(kind)}


class Swap(NamedTuple):
    target: Target
    before: Any
    after: Any


class Reshaped(Exception):
    """The two differ by more than a swap."""


def vocabulary(tree: ast.AST) -> set[str]:
    return {getattr(node, "id", None) or getattr(node, "attr", "") for node in ast.walk(tree)}


def operands(node: ast.AST) -> list[ast.expr]:
    return [each for each in ast.iter_child_nodes(node) if isinstance(each, ast.expr)]


def is_swap(old: ast.AST, new: ast.AST, known: set[str]) -> bool:
    """Whether two nodes of one type differ in themselves. A name that only one side knows is a rename."""
    if isinstance(old, ast.Constant):
        return repr(old.value) != repr(new.value)
    if isinstance(old, (ast.Name, ast.Attribute)):
        names = [getattr(node, "id", None) or node.attr for node in (old, new)]
        if names[0] != names[1] and not (names[1] in known and isinstance(old.ctx, ast.Load)):
            raise Reshaped
        return names[0] != names[1]
    operators = [[*map(type, getattr(node, "ops", None) or [getattr(node, "op", None)])] for node in (old, new)]
    if any({one, other} in SAME_IN_PRACTICE for one, other in zip(*operators)):
        raise Reshaped
    if operators[0] != operators[1] and dump(operands(old)) != dump(operands(new)):
        raise Reshaped
    return operators[0] != operators[1]


def differences(old: Any, new: Any, known: set[str]) -> list[tuple[Any, Any]]:
    if dump(old) == dump(new):
        return []
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [found for pair in zip(old, new) for found in differences(*pair, known)]
    if not isinstance(old, ast.AST) or type(old) is not type(new):
        raise Reshaped
    if is_swap(old, new, known):
        return [(old, new)]
    names = [name for name in old._fields if name not in WITHOUT_EFFECT]
    if isinstance(old, (ast.stmt, ast.ExceptHandler)):
        names = [name for name, _ in head_of(old)]
    return [found for name in names for found in differences(getattr(old, name), getattr(new, name), known)]


def swaps_in(change: FileChange) -> list[Swap]:
    known = vocabulary(change.trees["before"]) | BUILT_IN
    found: list[Swap] = []
    for target in {each.target.number: each.target for each in change.changed["after"]}.values():
        old, new = ([each for each in change.changed[side] if each.target is target] for side in SIDES)
        if len(old) != len(new) or any(each.only_moved for each in new):
            continue
        try:
            pairs = [
                pair
                for one, other in zip(old, new)
                for pair in differences(one.statement.node, other.statement.node, known)
            ]
        except Reshaped:
            continue
        if len(pairs) <= MOST_SWAPS:
            found.extend(Swap(target, *pair) for pair in pairs)
    return found
