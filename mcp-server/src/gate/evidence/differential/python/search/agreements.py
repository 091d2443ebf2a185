"""What may be said of each target where no witness was found. The shapes are the engine's."""

from __future__ import annotations

from typing import Any

from ..record.journal import Recording
from ..shared.plan import Target
from .findings import Findings
from .module_values import ValueDifference
from .top_level import TopLevel
from .witness import Witness, around_difference

MOST_GAPS = 6
ENOUGH_INPUTS = 100


def shown(target: Target, witness: Witness) -> dict[str, Any]:
    line = (target.lines.get("after") or target.lines["before"])[0]
    return {"file": target.path, "line": line, "call": witness.call, "before": witness.before, "after": witness.after}


def value_witness(difference: ValueDifference) -> Witness:
    return Witness(f"reading {difference.name}", *around_difference(difference.before, difference.after), set())


def uncompared(target: Target, recording: Recording, findings: Findings) -> dict[str, Any] | None:
    """The answer for a target that the tests do not run, or whose calls cannot be made again."""
    number, inputs = target.number, findings.inputs[target.number]
    is_run = (
        target.path in recording.modules
        if target.top_level
        else number in recording.ran or ("after" not in target.lines and inputs)
    )
    if not is_run and recording.interrupted:
        return {"kind": "cannot", "why": "something else took over the profiler while the tests ran"}
    if not is_run:
        return {"kind": "unseen", "inputs": inputs}
    if not inputs and not target.top_level:
        reason = findings.stops.get(number)
        why = f"run alone, it would {reason}" if reason else findings.gaps.get(number)
        return {"kind": "cannot", "why": why or "its calls in the tests cannot be made again"}
    return None


def limits_of_search(target: Target, findings: Findings, top_level: TopLevel) -> list[str]:
    inputs = findings.inputs[target.number]
    gaps = list(findings.never_finished(target.number))
    if target.top_level:
        gaps += top_level.gaps(findings.covered)
    if target.name.endswith("__hash__"):
        gaps.append("hashes cannot be compared")
    if findings.was_cut_short and inputs < ENOUGH_INPUTS and not target.top_level:
        gaps.append(f"the code is too slow to be given more than {inputs} inputs")
    return gaps


def agreement(
    target: Target, recording: Recording, findings: Findings, values: list[ValueDifference], top_level: TopLevel
) -> dict[str, Any]:
    sides, number, inputs = findings.sides, target.number, findings.inputs[target.number]
    own_values = [each for each in values if each.path == target.path and target.top_level]
    inside = findings.inside.get(number) or next(map(value_witness, own_values), None)
    private = findings.private.get(number)
    swaps = [texts for swap, texts in zip(sides.swaps, sides.swap_texts) if swap.target is target]
    gaps = [goal.gap for goal in findings.unmet(in_public=bool(private)) if goal.target is target]

    if (swaps and (inside or private)) or (private and gaps) or findings.broke_contract(number):
        return {"kind": "doubtful", "witness": shown(target, private or inside)}
    answer = uncompared(target, recording, findings)
    if answer:
        return answer

    gaps += [f"line {line}: no input tells {before} from {after}" for before, after, line in swaps]
    gaps += limits_of_search(target, findings, top_level)
    if inside:
        gaps.append(f"on {inside.call} the old code {inside.before}, and the new code {inside.after}")
    if number in findings.gaps:
        gaps.append(findings.gaps[number])
    if gaps:
        return {"kind": "partly", "inputs": inputs, "gaps": list(dict.fromkeys(gaps))[:MOST_GAPS]}
    return {"kind": "agreed", "inputs": inputs}
