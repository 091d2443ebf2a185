"""One side of the project, imported apart from the other, with module state of its own."""

from __future__ import annotations

import importlib
import os
import sys
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import spec_from_file_location
from types import CodeType, ModuleType
from typing import Any, Sequence

from ..shared.plan import Plan
from .sandbox import State, set_timers


class Loader(SourceFileLoader):
    def __init__(self, name: str, filename: str, codes: dict[str, CodeType]) -> None:
        super().__init__(name, filename)
        self.codes = codes

    def get_code(self, name: str) -> CodeType:
        filename = os.path.realpath(self.path)
        if filename not in self.codes:
            self.codes[filename] = super().get_code(name)
        return self.codes[filename]


class World:
    """Inside `with`, imports find this side's modules. `codes` is what it has compiled, by filename."""

    def __init__(self, plan: Plan, side: str, codes: dict[str, CodeType]) -> None:
        self.plan, self.side, self.codes = plan, side, codes
        self.modules: dict[str, ModuleType] = {}
        self.last_results: dict[int, Any] = {}
        self._finders = [self, *sys.meta_path]

    def __enter__(self) -> World:
        self._outer_finders, sys.meta_path = sys.meta_path, self._finders
        sys.modules.update(self.modules)
        self._count = len(sys.modules)
        return self

    def __exit__(self, *_: object) -> None:
        if len(sys.modules) != self._count:
            own = {name.split(".")[0] for name, module in list(sys.modules.items()) if self._is_own(module)}
            self.modules = {name: each for name, each in sys.modules.items() if name.split(".")[0] in own}
        for name in self.modules:
            sys.modules.pop(name, None)
        sys.meta_path = self._outer_finders

    def _is_own(self, module: Any) -> bool:
        filename = vars(module).get("__file__") if type(module) is ModuleType else None
        return self.plan.path_of(filename) is not None and filename.endswith(".py")

    def find_spec(self, name: str, folders: Sequence[str] | None = None, _: Any = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, folders)
        filename = spec.origin if spec else None
        texts = self.plan.texts.get(self.plan.path_of(filename) or "")
        if not filename or (texts is not None and texts.get(self.side) is None):
            filename = self._missing_from_disk(name, folders)
            if not filename and texts is not None:
                raise ModuleNotFoundError(f"No module named {name!r}", name=name)
        if not filename or not filename.endswith(".py") or self.plan.path_of(filename) is None:
            return None
        package = [os.path.dirname(filename)] if os.path.basename(filename) == "__init__.py" else None
        loader = Loader(name, filename, self.codes)
        return spec_from_file_location(name, filename, loader=loader, submodule_search_locations=package)

    def _missing_from_disk(self, name: str, folders: Sequence[str] | None) -> str | None:
        for folder in folders or sys.path:
            stem = os.path.join(folder, name.rpartition(".")[2])
            for filename in (os.path.join(stem, "__init__.py"), f"{stem}.py"):
                if self.plan.texts.get(self.plan.path_of(filename) or "", {}).get(self.side) is not None:
                    return filename
        return None


def load(name: str) -> ModuleType:
    """An import has no limit but the child's own, since a large library may take its time."""
    if name in sys.modules:
        return sys.modules[name]
    steps, was_importing = State.steps_left, State.importing
    State.importing, State.steps_left = True, sys.maxsize
    set_timers(False)
    try:
        return importlib.import_module(name)
    finally:
        State.importing, State.steps_left = was_importing, steps
        set_timers(steps > 0)
