"""Changes that no argument can show."""

from __future__ import annotations

import ast
from typing import Iterator

from ..shared.changes import FileChange, Statement, names_in
from ..shared.plan import SIDES

ENVIRONMENT = {"environ", "getenv"}


def held_by(statement: Statement) -> set[str]:
    """What a `with` enters without making it, as it does a lock."""
    items = statement.node.items if isinstance(statement.node, (ast.With, ast.AsyncWith)) else []
    return {ast.unparse(each.context_expr) for each in items if not isinstance(each.context_expr, ast.Call)}


def blind_spots(change: FileChange) -> Iterator[tuple[int, str]]:
    """Each is a target's number and a gap."""
    old, new = (change.changed[side] for side in SIDES)
    for statement, target, _ in () if any(held_by(each.statement) for each in new) else old:
        for name in sorted(held_by(statement)):
            yield target.number, f"old line {statement.line}: no input shows what `{name}` kept apart"
    for statement, target, only_moved in new:
        if not only_moved and names_in(statement.node, ast.Load) & ENVIRONMENT:
            yield target.number, f"line {statement.line}: no input varies the environment"
