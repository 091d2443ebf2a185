"""Makes sure of a difference on fresh state, and makes its input small enough to read."""

from __future__ import annotations

from typing import Callable, Iterator, NamedTuple

from ..run.observe import STEPS
from ..run.sides import Sides
from ..shared.recipes import SEQUENCES, Recipe, literal, replace, with_parts
from .judge import Judgement, judge
from .kinds import Kinds
from .positions import positions
from .spelling import spell

MOST_SHRINKS = 200
PATIENCE = 25
OTHER_SEEDS = (1, 2, 3, 4)
LONGEST = 240
LONGEST_CALL = 1500


class Witness(NamedTuple):
    call: str
    before: str
    after: str
    marks: set


def smaller(recipe: Recipe) -> Iterator[Recipe]:
    parts, value = recipe.parts, recipe.value
    if recipe.kind in (*SEQUENCES, "dict", "call", "after"):
        kept = 1 if recipe.kind in ("call", "after") else 0
        if len(parts) > 3:
            yield with_parts(recipe, parts[: len(parts) // 2])
        yield from (with_parts(recipe, parts[:at] + parts[at + 1 :]) for at in range(kept, len(parts)))
    elif recipe.kind == "literal" and isinstance(value, (str, bytes)) and value:
        cuts = [value[: len(value) // 2], value[len(value) // 2 + 1 :]]
        yield from map(literal, cuts + [value[:at] + value[at + 1 :] for at in range(min(len(value), 12))])
    elif recipe.kind == "literal" and type(value) is int and abs(value) > 3:
        yield from map(literal, (1, 2, value // 2))


def shrink(recipe: Recipe, signatures: dict, still_differs: Callable[[Recipe], bool]) -> Recipe:
    tries = 0
    while True:
        found = positions(recipe, signatures)
        for candidate in (replace(recipe, each.path, less) for each in found for less in smaller(each.recipe)):
            tries += 1
            if tries > MOST_SHRINKS:
                return recipe
            if still_differs(candidate):
                recipe = candidate
                break
        else:
            return recipe


def around_difference(before: str, after: str) -> tuple[str, str]:
    """Long texts keep their first words and the part in which they differ."""
    same = next(
        (at for at, (one, other) in enumerate(zip(before, after)) if one != other), min(len(before), len(after))
    )
    if same > LONGEST - 60:
        before, after = (f"{text[:40]}…{text[same - 40 :]}" for text in (before, after))
    before, after = (text if len(text) <= LONGEST else f"{text[: LONGEST - 1]}…" for text in (before, after))
    return before, after


def clip(call: str) -> str:
    """A long call loses its middle, since its last arguments may be those that matter."""
    half = LONGEST_CALL // 2
    return call if len(call) <= LONGEST_CALL else f"{call[:half]}…{call[-half:]}"


class Confirmer:
    def __init__(self, sides: Sides, kinds: Kinds) -> None:
        self.sides, self.kinds = sides, kinds

    def _judge(self, recipe: Recipe, steps: int = STEPS) -> tuple[Judgement, set]:
        old, new = self.sides.run(recipe, steps)
        return judge(old, new, lambda: self.kinds.strangeness(recipe)), old.marks | new.marks

    def _afresh(self, recipes: list[Recipe], seed: int) -> tuple[Judgement, set]:
        self.sides.surroundings.seed = seed
        try:
            self.sides.start_afresh()
            for recipe in recipes[:-1]:
                self.sides.run(recipe)
            return self._judge(recipes[-1], STEPS if seed else STEPS * PATIENCE)
        finally:
            self.sides.surroundings.seed = 0

    def _repeats(self, recipes: list[Recipe], kind: str) -> Witness | None:
        """Whatever the time and the luck, each side must agree with itself and not with the other."""
        judgement, marks = self._afresh(recipes, 0)
        if judgement.kind != kind or any(self._afresh(recipes, seed)[0] != judgement for seed in OTHER_SEEDS):
            return None
        calls = [clip(spell(each)) for each in recipes]
        call = f"{calls[-1]}, after {' and '.join(calls[:-1]) if len(calls) < 4 else f'{len(calls) - 1} other calls'},"
        return Witness(call if calls[1:] else calls[0], *around_difference(*judgement[1:]), marks)

    def confirm(self, recipe: Recipe, kind: str, earlier: list[Recipe]) -> Witness | None:
        """`earlier` are the inputs just before it, in case it is their state that shows."""
        witness = self._repeats([recipe], kind)
        if witness:
            strangeness = self.kinds.strangeness(recipe)

            def still_differs(less: Recipe) -> bool:
                judgement = self._judge(less)[0]
                return judgement.kind == kind and self.kinds.strangeness(less) <= strangeness

            return self._repeats([shrink(recipe, self.sides.signatures, still_differs)], kind) or witness
        witness = self._repeats([recipe, recipe], kind)
        if earlier and not witness:
            whole = self._repeats([*earlier, recipe], kind)
            return whole and self._fewest(earlier, recipe, kind, whole)
        return witness

    def _fewest(self, earlier: list[Recipe], recipe: Recipe, kind: str, witness: Witness) -> Witness:
        middle = len(earlier) // 2
        for half in (earlier[middle:], earlier[:middle]) if middle else ():
            found = self._repeats([*half, recipe], kind)
            if found:
                return self._fewest(half, recipe, kind, found)
        return witness
