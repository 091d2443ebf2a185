"""What stays unknown of a change outside functions.

A name is settled if it holds the same plain value on both sides, or if inputs reach each function that uses it.
"""

from __future__ import annotations

import ast
import builtins
import re
from typing import Any, Iterator

from ..run.sides import Sides
from ..shared.changes import FUNCTIONS, Changed, FileChange, bound_by
from ..shared.plan import SIDES
from .module_values import read_values

HIDES_CODE = re.compile(r"<function|lambda |<iterator>|…")
IMPORTS = (ast.Import, ast.ImportFrom)


def origin_of(value: Any) -> tuple:
    return type(value).__name__, *(str(getattr(value, each, "")) for each in ("__module__", "__name__"))


def is_dunder(name: str) -> bool:
    return name.startswith("__") and name.endswith("__")


class TopLevel:
    """It reads the modules as they are just after import."""

    def __init__(self, sides: Sides, change: FileChange) -> None:
        self.sides, self.path = sides, change.path
        self._values = [read_values(sides, world, change.path) for world in (sides.old, sides.new)]
        modules = [world.modules.get(sides.modules.get(change.path, "")) for world in (sides.old, sides.new)]
        self._scopes = [vars(module) if module else {} for module in modules]
        changed = [each for side in SIDES for each in change.changed[side] if each.target.top_level]
        imported = {name for each in changed if isinstance(each.statement.node, IMPORTS) for name in self._bound(each)}
        self._same = {name for name in imported if self._is_same_import(name)}
        self._same |= {name for name in change.top_level_names - imported if self._is_same_value(name)}
        self._gaps = [gap for each in changed for gap in self._unsettled(each)]

    def _bound(self, changed: Changed) -> set[str]:
        return bound_by(changed.statement.node) - {"__all__"}

    def _is_same_import(self, name: str) -> bool:
        old, new = (scope.get(name, self) for scope in self._scopes)
        is_named = hasattr(old, "__name__")
        return origin_of(old) == origin_of(new) if is_named else self._is_same_value(name)

    def _is_same_value(self, name: str) -> bool:
        if all(isinstance(scope.get(name), type) for scope in self._scopes):
            return len({origin_of(scope[name]) for scope in self._scopes}) == 1
        old, new = ({key: each[key] for key in each if key.rpartition(".")[2] == name} for each in self._values)
        return bool(old) and old == new and not any(HIDES_CODE.search(text) or text[0] == "<" for text in old.values())

    def _unsettled(self, changed: Changed) -> Iterator[str]:
        statement = changed.statement
        node, in_class = statement.node, "ClassDef" in statement.nesting
        if changed.only_moved and not in_class or isinstance(node, (*IMPORTS, *FUNCTIONS)):
            return
        for name in sorted(self._bound(changed)):
            on_both = all(name in scope for scope in self._scopes)
            if isinstance(node, ast.ClassDef):
                is_open = on_both and bool(node.decorator_list or node.keywords)
            else:
                is_used = any(key[:2] == (self.path, name) for key in self.sides.uses)
                is_seen_outside = on_both or isinstance(node, ast.Expr) or (in_class and not name.startswith("_"))
                is_open = name not in self._same and (is_dunder(name) or (is_seen_outside and not is_used))
            if is_open:
                yield f"line {statement.line}: nothing shows that `{name}` is the same"

    def gaps(self, covered: set[Any]) -> list[str]:
        return self._gaps + [
            f"no input reaches the use of `{name}` in {function}"
            for (path, name, function), marks in self.sides.uses.items()
            if path == self.path and name not in self._same and not self._is_new(name) and marks.isdisjoint(covered)
        ]

    def _is_new(self, name: str) -> bool:
        """Then its users have changed too, and are judged for themselves."""
        return name in self._scopes[1] and name not in self._scopes[0] and not hasattr(builtins, name)
