"""Whether two outcomes differ in a way that counts."""

from __future__ import annotations

from typing import Callable, NamedTuple

from ..run.observe import STEPS, Outcome
from ..run.sandbox import ENDLESS
from .kinds import FAR, ILL_TYPED, NEAR, USUAL

SAME, DIFFERENT, NOISE, STOPPED = "same", "different", "noise", "stopped"
# The old code coped with a strange value and the new crashes, which counts if it coped on purpose.
LESS_TOLERANT = "less tolerant"
WRONG_KIND = ("TypeError", "AttributeError")
NEVER_MEANT = ("NameError", "UnboundLocalError", "ImportError", "ModuleNotFoundError")


class Judgement(NamedTuple):
    kind: str
    before: str = ""
    after: str = ""


def first_difference(old: Outcome, new: Outcome) -> Judgement:
    for topic, before in old.facts.items():
        after = new.facts.get(topic, before)
        if before != after and topic == "progress":
            moments = zip(before.split("; "), after.split("; "))
            before, after = next((each for each in moments if each[0] != each[1]), (before, after))
        if before != after:
            return Judgement(DIFFERENT, before, after)
    # Naming a cause is a cleanup that linters ask for. Dropping one is not.
    if old.has_cause and not new.has_cause:
        return Judgement(DIFFERENT, f"{old.facts['result']} from its cause", f"{new.facts['result']} without a cause")
    return Judgement(SAME)


def catches(outcome: Outcome, error: str) -> bool:
    return any(type(each) is tuple and each[1] == error for each in outcome.marks)


def judge(old: Outcome, new: Outcome, strangeness: Callable[[], int]) -> Judgement:
    if old.stopped or new.stopped:
        for ended, endless in ((old, new), (new, old)):
            if endless.stopped == ENDLESS and not (ended.stopped or ended.accident) and ended.steps < STEPS // 20:
                texts = ["did not finish" if each is endless else each.facts["result"] for each in (old, new)]
                return Judgement(DIFFERENT if strangeness() == USUAL and endless is new else NOISE, *texts)
        return Judgement(STOPPED)
    if old.refused_arguments:
        return Judgement(NOISE)
    if old.accident and old.accident == new.error:
        return Judgement(SAME)
    difference = first_difference(old, new)
    if difference.kind == SAME:
        return difference
    return difference._replace(kind=weigh(old, new, strangeness()))


def weigh(old: Outcome, new: Outcome, strangeness: int) -> str:
    if (old.stumbled or new.stumbled) and strangeness > USUAL:
        return NOISE
    if old.accident:
        if strangeness < ILL_TYPED and not new.accident and catches(new, old.accident) > catches(old, old.accident):
            return DIFFERENT
        if strangeness > USUAL or (old.accident in WRONG_KIND and new.accident):
            return NOISE
        return DIFFERENT
    if new.accident in NEVER_MEANT:
        return DIFFERENT
    # The old code took a value without looking at it, perhaps since a loop was empty.
    if strangeness == NEAR and (not old.tested_none if new.tripped_on_none else new.accident == "AttributeError"):
        return LESS_TOLERANT
    if strangeness == ILL_TYPED or (strangeness == FAR and new.accident):
        return LESS_TOLERANT
    return DIFFERENT
