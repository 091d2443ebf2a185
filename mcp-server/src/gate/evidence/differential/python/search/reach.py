"""Whether an input is one that the project's callers could give."""

from __future__ import annotations

from ..run.sides import Sides
from ..shared.recipes import Recipe, is_patch, is_private


class Reach:
    def __init__(self, sides: Sides) -> None:
        self.sides = sides
        self._known: dict[tuple[str, str], bool] = {}

    def is_public(self, recipe: Recipe) -> bool:
        """It calls nothing private, patches nothing, and holds no copy of an object's private state."""
        kind, parts = recipe.kind, recipe.parts
        if kind in ("function", "class"):
            return True
        if is_patch(recipe) or kind in ("attr", "assign") and is_private(recipe.value):
            return False
        if kind in ("call", "subclass") and parts[0].kind == "ref" and not self._is_public_name(*parts[0].value):
            return False
        if kind == "object" and self._is_snapshot(recipe):
            return False
        return all(map(self.is_public, parts))

    def _is_snapshot(self, recipe: Recipe) -> bool:
        modules = [self.sides.old.modules.get(each.value[0]) for each in recipe.parts[0].parts if each.kind == "ref"]
        is_changed = any(
            self.sides.plan.path_of(getattr(each, "__file__", None)) in self.sides.plan.changed_paths
            for each in modules
        )
        return is_changed and any(
            each.kind == "state" or each.kind == "keyword" and is_private(each.value) for each in recipe.parts[1:]
        )

    def _is_public_name(self, module: str, name: str) -> bool:
        if (module, name) not in self._known:
            self._known[module, name] = self._look(module, name)
        return self._known[module, name]

    def _look(self, module: str, name: str) -> bool:
        modules = self.sides.old.modules
        if module not in modules or not is_private(module):
            return not is_private(name)
        first = name.split(".")[0]
        value = vars(modules[module]).get(first)
        homes = (each for key, each in modules.items() if not is_private(key))
        return not is_private(name) and any(getattr(each, "__dict__", {}).get(first, self) is value for each in homes)
