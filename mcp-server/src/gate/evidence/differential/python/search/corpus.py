"""The inputs worth varying, and which to vary next."""

from __future__ import annotations

from random import Random
from typing import Any, NamedTuple

from ..shared.recipes import Recipe, name_of, size

MOST_FOR_A_MARK = 5
MOST_TELLING = 30


class Entry(NamedTuple):
    recipe: Recipe
    marks: set
    compared: list
    is_public: bool
    is_recorded: bool


class Corpus:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.reaching: dict[str, list[Entry]] = {}
        self.passing_by: list[Entry] = []
        self.telling: list[Entry] = []
        self._by_mark: dict[tuple[Any, bool], list[Entry]] = {}
        self._marks: list[tuple[Any, bool]] = []
        self._features: set[Any] = set()

    def offer(self, entry: Entry, reaches: bool, crashed: bool, steps: int) -> bool:
        """Keeps it if it was recorded or did something new, and says whether it did."""
        name = name_of(entry.recipe)
        features = {(mark, entry.is_public, crashed) for mark in entry.marks}
        if reaches and not crashed:
            features.add((name, steps.bit_length()))
        is_new = not features <= self._features
        if not is_new and not entry.is_recorded:
            return False
        self._features |= features
        if not reaches:
            self.passing_by.append(entry)
            return is_new
        if not crashed or entry.is_recorded:
            self.reaching.setdefault(name, []).append(entry)
        for mark in sorted(entry.marks, key=str):
            holders = self._by_mark.setdefault((mark, entry.is_public), [])
            if not holders:
                self._marks.append((mark, entry.is_public))
            if len(holders) < (1 if crashed else MOST_FOR_A_MARK):
                holders.append(entry)
        return is_new

    def note_telling(self, entry: Entry) -> None:
        """The two sides differed inside on this one, so its neighbours may show it."""
        if entry.is_public and len(self.telling) < MOST_TELLING:
            self.telling.append(entry)

    def representatives(self, most: int) -> list[Entry]:
        """Small inputs that between them do all that the others do, the public ones first."""
        entries = [each for group in self.reaching.values() for each in group]
        chosen, seen = [], set()
        for entry in sorted(entries, key=lambda each: (not each.is_public, size(each.recipe))):
            features = {name_of(entry.recipe), (name_of(entry.recipe), len(entry.recipe.parts)), *entry.marks}
            if not features <= seen:
                chosen.append(entry)
                seen |= features
        return chosen[:most]

    def pick(self) -> Entry:
        entry = self._pick()
        return entry if entry.is_public else self._pick()

    def _pick(self) -> Entry:
        pick, roll = self.random.choice, self.random.random()
        if self.telling and roll < 0.25:
            return pick(self.telling)
        if self.passing_by and (roll > 0.93 or not self.reaching):
            return pick(self.passing_by)
        if roll < 0.5 or not self.reaching:
            return pick(self._by_mark[pick(self._marks)])
        group = pick(list(self.reaching.values()))
        return min(pick(group), pick(group), key=lambda each: size(each.recipe))

    def is_empty(self) -> bool:
        return not (self._marks or self.passing_by)
