"""What changed functions leave behind in their module's variables."""

from __future__ import annotations

import ast
from collections import deque

from ..shared.changes import FileChange, names_in
from ..shared.plan import SIDES
from ..shared.recipes import SCALARS
from .describe import Describer
from .worlds import World

STATE = (list, dict, set, deque, *SCALARS)
UNTOUCHED = "what it was at import"


def names_within_reach(change: FileChange) -> set[str]:
    functions = {each.statement.function for side in SIDES for each in change.changed[side]} - {""}
    nodes = [each.node for side in SIDES for each in change.statements[side] if each.function in functions]
    return {name for node in nodes for context in (ast.Load, ast.Store) for name in names_in(node, context)}


class ModuleState:
    """`names` holds, for each module, those to watch in it and in its classes."""

    def __init__(self, world: World, names: dict[str, set[str]]) -> None:
        self.plan = world.plan
        self._places: list[tuple[object, str]] = []
        for home, wanted in names.items():
            module = world.modules.get(home)
            values = vars(module).values() if module else ()
            classes = [each for each in values if isinstance(each, type) and each.__module__ == home]
            for owner in [module, *classes] if module else ():
                found = sorted(wanted & vars(owner).keys())
                self._places += [(owner, name) for name in found if isinstance(vars(owner)[name], STATE)]
        self._at_import = self._read()

    def _read(self) -> dict[str, str]:
        show = Describer(self.plan, {})
        return {f"{owner.__name__}.{name}": show(vars(owner).get(name)) for owner, name in self._places}

    def read(self) -> dict[str, str]:
        return {name: UNTOUCHED if text == self._at_import[name] else text for name, text in self._read().items()}
