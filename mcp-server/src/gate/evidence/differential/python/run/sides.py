"""The old and the new code, ready to be given the same input."""

from __future__ import annotations

import builtins
import inspect
import os
from types import CodeType
from typing import Any, Callable

from ..shared.changes import FileChange
from ..shared.plan import SIDES, Plan
from ..shared.recipes import Recipe, name_of
from ..shared.swaps import swaps_in
from . import trace
from .instrument import Goal, Instrumenter, brief
from .module_state import ModuleState, names_within_reach
from .observe import STEPS, Observation, Outcome
from .sandbox import SLOW, State, Stop
from .surroundings import Surroundings
from .worlds import World, load


class CannotLoad(Exception):
    pass


class Sides:
    """Compiling takes the changes' trees apart, so whatever else reads them must come first."""

    def __init__(self, plan: Plan, changes: list[FileChange], modules: dict[str, str]) -> None:
        self.plan, self.modules = plan, modules
        self.surroundings = Surroundings(plan)
        self.goals: list[Goal] = []
        self.marks_of: dict[int, set[int]] = {target.number: set() for target in plan.targets}
        self.uses: dict[tuple[str, str, str], set[int]] = {}
        self.signatures: dict[str, inspect.Signature | None] = {}
        self.members: dict[str, list[str]] = {}
        self.import_marks: set[Any] = set()
        self.swaps = [swap for change in changes for swap in swaps_in(change)]
        self.swap_texts = [(brief(swap.before), brief(swap.after), swap.after.lineno) for swap in self.swaps]
        self._watched = {modules[each.path]: names_within_reach(each) for each in changes if each.path in modules}
        self._callees: dict[str, Any] = {}
        self._codes = {side: self._compile(changes, side) for side in SIDES}
        setattr(builtins, trace.NAME, trace.TRACE)

    def _compile(self, changes: list[FileChange], side: str) -> dict[str, CodeType]:
        codes = {}
        for path, texts in self.plan.texts.items():
            filename = os.path.join(self.plan.root, *path.split("/"))
            if texts.get(side) is not None and path not in self.plan.changed_paths:
                codes[filename] = compile(texts[side], filename, "exec", dont_inherit=True)
        swapped = {id(getattr(swap, side)): number for number, swap in enumerate(self.swaps)}
        for change in changes:
            top = next((each for each in self.plan.targets if each.top_level and each.path == change.path), None)
            instrumenter = Instrumenter(change, side, swapped, top)
            filename = os.path.join(self.plan.root, *change.path.split("/"))
            codes[filename] = instrumenter.compile(filename)
            self.goals += instrumenter.goals
            if side == "after":
                self.uses.update({(change.path, *key): marks for key, marks in instrumenter.uses.items()})
            for number, marks in instrumenter.marks_of.items():
                self.marks_of[number] |= marks
        return codes

    def start_afresh(self) -> None:
        self.old, self.new = (self._world(side) for side in SIDES)
        self._states = [self.look(each, lambda: ModuleState(each, self._watched)) for each in (self.old, self.new)]
        self.has_drifted = False

    def _world(self, side: str) -> World:
        self.surroundings.reset()
        State.stopped, State.steps_left = None, 0
        with World(self.plan, side, self._codes[side]) as world:
            for path in self.plan.changed_paths:
                try:
                    if path in self.modules and self.plan.texts[path].get(side) is not None:
                        load(self.modules[path])
                except BaseException as error:
                    raise CannotLoad(f"{path} cannot be imported apart from the tests: {error}") from error
        self.import_marks |= trace.TRACE.marks
        return world

    def run(self, recipe: Recipe, steps: int = STEPS) -> tuple[Outcome, Outcome]:
        old = Observation(self.old, self.surroundings, self._note_callee).run(recipe, steps)
        for name in [name for name in self._callees if name not in self.signatures]:
            self.signatures[name] = self.look(self.old, lambda: inspect.signature(self._callees[name]))
        if old.stopped == SLOW:
            return old, old
        new = Observation(self.new, self.surroundings, lambda *_: None).run(recipe, steps)
        self._note_module_state(old, new)
        return old, new

    def _note_module_state(self, old: Outcome, new: Outcome) -> None:
        """Once the two have drifted apart, what they hold says nothing of later calls."""
        if self.has_drifted or not all(self._states):
            return
        before, after = (self.look(*each) or {} for each in zip((self.old, self.new), (s.read for s in self._states)))
        old.hidden.update(before)
        new.hidden.update(after)
        self.has_drifted = any(after.get(name, text) != text for name, text in before.items())

    def look(self, world: World, read: Callable[[], Any]) -> Any:
        """For a look at the project's values, which may run its code. None where that fails."""
        State.stopped, State.steps_left = None, STEPS
        with world:
            try:
                return read()
            except (Exception, Stop):
                return None

    def _note_callee(self, recipe: Recipe, callee: Any) -> None:
        if recipe.kind == "member":
            self.members[name_of(recipe.parts[0])] = list(callee)
        else:
            self._callees.setdefault(name_of(recipe), callee)
