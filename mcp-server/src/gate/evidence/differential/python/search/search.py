"""Looks for an input on which old and new differ: the recorded ones, the usual suspects, then at random."""

from __future__ import annotations

from collections import Counter, deque
from itertools import chain, islice, zip_longest
from random import Random
from typing import Callable, Iterable

from ..run.observe import Outcome
from ..run.sandbox import ENDLESS, SLOW
from ..run.sides import Sides
from ..run.trace import branches
from ..shared.recipes import Recipe, identity, name_of, size
from .corpus import Corpus, Entry
from .findings import Findings
from .inputs import Inputs
from .judge import DIFFERENT, LESS_TOLERANT, SAME, STOPPED, WRONG_KIND, Judgement, judge
from .kinds import FAR, ILL_TYPED, USUAL, Kinds
from .pool import Pool
from .reach import Reach
from .spelling import spell
from .witness import Confirmer, Witness, around_difference, clip

MOST_RECORDED = 500
USUAL_INPUTS = 700
RANDOM_INPUTS = 1000
INPUTS_FOR_EACH_FUNCTION = 300
RANDOM_INPUTS_IN_DOUBT = 4000
MOST_STEPS = 3_000_000
MOST_CONFIRMATIONS = 6
MOST_RECOVERIES = 40
MOST_SLOW, MOST_SLOW_OF_A_CALLEE = 10, 3
LARGEST_VARIED = 400


class Found(Exception):
    def __init__(self, witness: Witness) -> None:
        self.witness = witness


def in_turn(groups: Iterable[Iterable[Recipe]]) -> Iterable[Recipe]:
    return filter(None, chain.from_iterable(zip_longest(*groups)))


class Search:
    """`may_try` hears of each input's number first, and refuses those that ended an earlier process."""

    def __init__(self, sides: Sides, pool: Pool, may_try: Callable[[int], bool]) -> None:
        self.sides, self.may_try = sides, may_try
        self.random = Random(1)
        self.kinds = Kinds(sides.signatures, pool.asks_types)
        self.inputs = Inputs(sides, pool, self.kinds, self.random)
        self.corpus = Corpus(self.random)
        self.findings = Findings(sides)
        self.reach = Reach(sides)
        self.confirmer = Confirmer(sides, self.kinds)
        self._tried: set[int] = set()
        self._history: deque[Recipe] = deque(maxlen=40)
        self._follow_ups: deque[Recipe] = deque(maxlen=200)
        self._less_tolerant: dict[frozenset, Recipe] = {}
        self._strange: list[tuple[Recipe, list[Recipe], list[int]]] = []
        self._slow: Counter = Counter()
        self._number = self._steps = self._confirmations = self._recoveries = 0

    def run(self, recorded: list[Recipe]) -> None:
        """Raises `Found` at the first witness."""
        self._replay(recorded)
        seeds = [each.recipe for each in self.corpus.representatives(12)]
        for recipe in seeds:
            # The same again, for state that carries over.
            self._run(recipe)
            self._run(recipe)
        more = INPUTS_FOR_EACH_FUNCTION * min(len(self.sides.plan.targets) - 1, 10)
        usual = [self.random.sample(each, len(each)) for each in map(list, map(self.inputs.usual, seeds))]
        for recipe in islice(in_turn(usual), USUAL_INPUTS + more):
            self._try(recipe)
        for recipe in islice(in_turn(map(self.inputs.with_each_constant, seeds)), USUAL_INPUTS + more):
            self._try(recipe)
        for count in range(0 if self.corpus.is_empty() else RANDOM_INPUTS_IN_DOUBT + more):
            if count % 200 == 0 and count >= RANDOM_INPUTS + more and not self._is_in_doubt():
                break
            self._try(self._next())
        for recipe in islice(in_turn(map(self.inputs.with_each_numeral, seeds)), USUAL_INPUTS):
            self._try(recipe)
        self._settle_doubts()

    def _settle_doubts(self) -> None:
        for each in self._strange:
            self._settle(*each)
        for marks, recipe in self._less_tolerant.items():
            is_meant = self.inputs.pool.tolerance.is_altered and self.kinds.strangeness(recipe) < ILL_TYPED
            if is_meant or not marks <= self.findings.covered:
                self._confirm(recipe, LESS_TOLERANT, [])

    def _is_in_doubt(self) -> bool:
        findings = self.findings
        return bool(self.sides.swaps or findings.private or findings.inside or findings.unmet())

    def _replay(self, recorded: list[Recipe]) -> None:
        groups: dict[str, list[Recipe]] = {}
        for recipe in recorded:
            groups.setdefault(name_of(recipe), []).append(recipe)
            self.inputs.learn_use(recipe)
        for recipe in islice(in_turn(groups.values()), MOST_RECORDED):
            self._try(recipe, is_recorded=True)

    def _next(self) -> Recipe:
        if self._follow_ups and self.random.random() < 0.3:
            return self._follow_ups.popleft()
        entry = self.corpus.pick()
        recipe = (self.random.random() < 0.1 and self.inputs.continued(entry.recipe)) or entry.recipe
        for _ in range(self.random.choice((1, 1, 1, 2, 2, 3, 5))):
            recipe = self.inputs.vary(recipe, entry.compared)
        return recipe if size(recipe) <= LARGEST_VARIED else entry.recipe

    def _try(self, recipe: Recipe, is_recorded: bool = False) -> None:
        key = hash(identity(recipe))
        if self._steps >= MOST_STEPS or sum(self._slow.values()) >= MOST_SLOW:
            self.findings.was_cut_short = True
        elif key not in self._tried and self._slow[name_of(recipe)] < MOST_SLOW_OF_A_CALLEE:
            self._tried.add(key)
            self._run(recipe, is_recorded)

    def _run(self, recipe: Recipe, is_recorded: bool = False) -> None:
        self._number += 1
        if not self.may_try(self._number):
            self.inputs.varier.large_numbers = False
            return
        old, new = self.sides.run(recipe)
        # A stop uses up all steps, but only code that would not end has really taken them.
        self._steps += sum(each.steps for each in (old, new) if each.stopped in (None, ENDLESS, SLOW))
        if is_recorded and not old.error:
            self.kinds.learn(recipe)
        judgement = judge(old, new, lambda: USUAL if is_recorded else self.kinds.strangeness(recipe))
        entry = Entry(
            recipe,
            old.marks | new.marks,
            [*old.compared.values(), *new.compared.values()],
            self.reach.is_public(recipe),
            is_recorded,
        )
        targets = self.findings.targets_reached(entry.marks)
        if judgement.kind == SAME:
            self._note_same(entry, old, new, targets)
        elif judgement.kind == STOPPED:
            self._note_stopped(entry, old, new, targets)
        elif judgement.kind == DIFFERENT:
            self._note_different(entry, judgement, targets)
        elif judgement.kind == LESS_TOLERANT and entry.is_public and len(self._less_tolerant) < 50:
            self._less_tolerant.setdefault(branches(old.marks), recipe)
        self._history.append(recipe)
        if self.sides.has_drifted and (judgement.kind != SAME or old.accident):
            self._recover()

    def _recover(self) -> None:
        """From an input that proves nothing, but left the two sides' modules unlike."""
        self._recoveries += 1
        if self._recoveries <= MOST_RECOVERIES:
            self._history.clear()
            self.sides.start_afresh()

    def _note_same(self, entry: Entry, old: Outcome, new: Outcome, targets: list[int]) -> None:
        crashed = old.accident in WRONG_KIND
        if entry.is_recorded or not crashed:
            self.findings.note_agreement(entry.marks, targets, entry.is_public)
        if not old.accident and self.findings.note_insides(entry.recipe, old, new, targets):
            self.corpus.note_telling(entry)
        is_new = self.corpus.offer(entry, bool(targets), crashed, old.steps)
        if targets and (is_new or self.random.random() < 0.05):
            self._follow_ups.extend(self.inputs.follow_ups(entry.recipe, old.result))

    def _note_stopped(self, entry: Entry, old: Outcome, new: Outcome, targets: list[int]) -> None:
        self.findings.note_stop(entry.recipe, old, new, targets)
        if SLOW in (old.stopped, new.stopped):
            self._slow[name_of(entry.recipe)] += 1
            self.inputs.varier.large_numbers = False
        elif entry.is_recorded:
            self.corpus.passing_by.append(entry)

    def _note_different(self, entry: Entry, judgement: Judgement, targets: list[int]) -> None:
        strangeness = USUAL if entry.is_recorded else self.kinds.strangeness(entry.recipe)
        if not entry.is_public:
            witness = Witness(clip(spell(entry.recipe)), *around_difference(*judgement[1:]), entry.marks)
            self.findings.note_private(witness, targets, entry.is_recorded, strangeness == USUAL)
        elif strangeness < FAR:
            self._settle(entry.recipe, list(self._history), targets)
        else:
            # An ordinary input makes a better witness, so a strange one waits.
            self._strange.append((entry.recipe, list(self._history), targets))

    def _settle(self, recipe: Recipe, earlier: list[Recipe], targets: list[int]) -> None:
        self._confirm(recipe, DIFFERENT, earlier)
        for number in targets:
            self.findings.gaps.setdefault(number, f"on {clip(spell(recipe))} the code disagrees with itself")

    def _confirm(self, recipe: Recipe, kind: str, earlier: list[Recipe]) -> None:
        """Raises `Found` if the difference holds."""
        self._confirmations += 1
        if self._confirmations > MOST_CONFIRMATIONS:
            return
        witness = self.confirmer.confirm(recipe, kind, earlier)
        if witness:
            raise Found(witness)
        self._history.clear()
        self.sides.start_afresh()
