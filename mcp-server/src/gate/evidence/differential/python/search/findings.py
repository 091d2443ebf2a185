"""All that the search has learnt, short of a witness."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ..run.instrument import Goal
from ..run.observe import Outcome
from ..run.sandbox import EFFECTS, ENDLESS, SLOW
from ..run.sides import Sides
from ..shared.recipes import Recipe
from .spelling import spell
from .witness import Witness, around_difference, clip


def stopped(recipe: Recipe, reason: str) -> str:
    return f"on {clip(spell(recipe))} it was stopped, since it would {reason}"


class Findings:
    """The tables are by a target's number. Only inputs on which the two agreed cover anything."""

    def __init__(self, sides: Sides) -> None:
        self.sides = sides
        self.covered: set[Any] = set(sides.import_marks)
        self.covered_in_public: set[Any] = set(sides.import_marks)
        self.inputs: Counter = Counter()
        self.was_cut_short = False
        self.stops: dict[int, str] = {}
        self.gaps: dict[int, str] = {}
        self.private: dict[int, Witness] = {}
        self.inside: dict[int, Witness] = {}
        self._new_contracts: set[int] = set()
        self._differs_on_usual: set[int] = set()
        self._cut_short: dict[tuple[int, frozenset], tuple[Recipe, str]] = {}

    def targets_reached(self, marks: set[Any]) -> list[int]:
        return [number for number, own in self.sides.marks_of.items() if not own.isdisjoint(marks)]

    def note_agreement(self, marks: set[Any], targets: list[int], is_public: bool) -> None:
        self.covered |= marks
        if is_public:
            self.covered_in_public |= marks
        self.inputs.update(targets)

    def note_stop(self, recipe: Recipe, old: Outcome, new: Outcome, targets: list[int]) -> None:
        reason, marks = old.stopped or new.stopped or "", old.marks | new.marks
        for number in targets:
            self.stops.setdefault(number, reason)
            is_in_change = any(goal.target.number == number and goal.mark in marks for goal in self.sides.goals)
            if not (old.stopped and new.stopped) and not old.accident and reason in EFFECTS:
                side = "old" if old.stopped else "new"
                self.gaps.setdefault(number, f"on {clip(spell(recipe))} only the {side} code would {reason}")
            elif is_in_change and number in old.stopped_in | new.stopped_in:
                self.gaps.setdefault(number, stopped(recipe, reason))
            elif is_in_change and reason not in (SLOW, ENDLESS):
                self._cut_short.setdefault((number, frozenset(marks & self.sides.marks_of[number])), (recipe, reason))

    def note_private(self, witness: Witness, targets: list[int], is_recorded: bool, is_usual: bool) -> None:
        """A private function may get a new contract, if its callers change with it. Then its recorded calls differ."""
        for number in targets:
            if is_recorded and len(self.sides.plan.targets) > 1:
                self._new_contracts.add(number)
            if is_usual and number not in self._differs_on_usual:
                self._differs_on_usual.add(number)
                self.private[number] = witness
            self.private.setdefault(number, witness)

    def broke_contract(self, number: int) -> bool:
        return number in self._differs_on_usual - self._new_contracts

    def never_finished(self, number: int) -> list[str]:
        """Where the change leads on to statements that ran only in calls that had to be stopped."""
        return [
            stopped(recipe, reason)
            for (own, reached), (recipe, reason) in self._cut_short.items()
            if own == number and not reached <= self.covered
        ][:1]

    def note_insides(self, recipe: Recipe, old: Outcome, new: Outcome, targets: list[int]) -> bool:
        """Whether the two, which look alike from outside, differ in private state or in a swapped expression."""
        differing = [
            (targets, f"set {name} to {before}", f"set it to {new.hidden[name]}")
            for name, before in old.hidden.items()
            if new.hidden.get(name, before) != before
        ]
        for (number, before), (other, after) in zip(old.swapped, new.swapped):
            texts = self.sides.swap_texts[number]
            if number == other and before != after:
                target = self.sides.swaps[number].target.number
                differing.append(([target], f"found {texts[0]} to be {before}", f"found {texts[1]} to be {after}"))
                break
        for numbers, before, after in differing:
            for number in numbers:
                if number not in self.inside:
                    self.inside[number] = Witness(clip(spell(recipe)), *around_difference(before, after), set())
        return bool(differing)

    def unmet(self, in_public: bool = False) -> list[Goal]:
        covered = self.covered_in_public if in_public else self.covered
        wanted = (goal for goal in self.sides.goals if not goal.only_if or not covered.isdisjoint(goal.only_if))
        return [goal for goal in wanted if goal.mark not in covered]
