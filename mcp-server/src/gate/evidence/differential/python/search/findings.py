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


class Findings:
    """The tables are by a target's number. Only inputs on which the two agreed cover anything."""

    def __init__(self, sides: Sides) -> None:
        self.sides = sides
        self.covered: set[Any] = set(sides.import_marks)
        self.covered_in_public: set[Any] = set(sides.import_marks)
        self.inputs: Counter = Counter()
        self.stops: dict[int, str] = {}
        self.gaps: dict[int, str] = {}
        self.private: dict[int, Witness] = {}
        self.inside: dict[int, Witness] = {}
        self._cut_short: dict[tuple[int, frozenset], tuple[Recipe, str | None]] = {}

    def targets_reached(self, marks: set[Any]) -> list[int]:
        return [number for number, own in self.sides.marks_of.items() if not own.isdisjoint(marks)]

    def note_agreement(self, marks: set[Any], targets: list[int], is_public: bool) -> None:
        self.covered |= marks
        if is_public:
            self.covered_in_public |= marks
        self.inputs.update(targets)

    def note_stop(self, recipe: Recipe, old: Outcome, new: Outcome, targets: list[int]) -> None:
        marks = old.marks | new.marks
        for number in targets:
            self.stops.setdefault(number, old.stopped or new.stopped or "")
            if (old.stopped or new.stopped) not in (SLOW, ENDLESS) and any(
                goal.target.number == number and goal.mark in marks for goal in self.sides.goals
            ):
                reached = frozenset(marks & self.sides.marks_of[number])
                self._cut_short.setdefault((number, reached), (recipe, old.stopped or new.stopped))
            if not (old.stopped and new.stopped) and not old.accident and (old.stopped or new.stopped) in EFFECTS:
                side = "old" if old.stopped else "new"
                self.gaps.setdefault(
                    number, f"on {clip(spell(recipe))} only the {side} code would {old.stopped or new.stopped}"
                )

    def never_finished(self, number: int) -> list[str]:
        """Where the change leads on to statements that ran only in calls that had to be stopped."""
        return [
            f"on {clip(spell(recipe))} it was stopped, since it would {reason}"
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
