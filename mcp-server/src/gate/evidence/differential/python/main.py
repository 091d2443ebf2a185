"""The child that compares. Its arguments are the numbers of inputs to leave out; it prints one line of JSON."""

from __future__ import annotations

import json
import mmap
import os
import sys
from os import _exit, write
from typing import Any, Callable

from .record.journal import Recording
from .run import sandbox
from .run.sides import CannotLoad, Sides
from .search.agreements import agreement, shown, value_witness
from .search.blind_spots import blind_spots
from .search.module_values import lasting_differences
from .search.pool import Pool
from .search.search import Found, Search
from .search.top_level import TopLevel
from .shared.changes import FileChange
from .shared.plan import SCRATCH, Plan

PROGRESS_BYTES = 12


def progress(left_out: set[int]) -> Callable[[int], bool]:
    """Keeps the number of the input in hand where the engine finds it, should this process die."""
    with open(os.path.join(SCRATCH, "progress"), "w+b", buffering=0) as file:
        file.write(b" " * PROGRESS_BYTES)
        shared = mmap.mmap(file.fileno(), PROGRESS_BYTES)

    def may_try(number: int) -> bool:
        shared[:] = str(number).encode().ljust(PROGRESS_BYTES)
        return number not in left_out

    return may_try


def compare(may_try: Callable[[int], bool]) -> dict[str, Any]:
    plan, recording = Plan(), Recording()
    changes = [FileChange(plan, path) for path in plan.changed_paths]
    pool = Pool(changes, plan.odd_values)
    unseeable = [each for change in changes for each in blind_spots(change)]
    sides = Sides(plan, changes, recording.modules)
    sys.path[:] = recording.search_path
    del sys.argv[1:]
    sandbox.close_in()
    sides.surroundings.install()
    sides.start_afresh()
    values = lasting_differences(sides)
    top_levels = {change.path: TopLevel(sides, change) for change in changes}
    sandbox.limit_resources()

    search = Search(sides, pool, may_try)
    try:
        search.run(recording.calls)
    except Found as found:
        reached = [plan.targets[each] for each in search.findings.targets_reached(found.witness.marks)]
        return {"witness": shown((reached or plan.targets)[0], found.witness)}
    for value in values:
        if value.is_public:
            own = [each for each in plan.targets if each.path == value.path]
            return {"witness": shown(own[-1], value_witness(value))}
    findings = search.findings
    findings.gaps.update(unseeable)
    return {"agreements": [agreement(each, recording, findings, values, top_levels[each.path]) for each in plan.targets]}


def main() -> None:
    answer_to = os.dup(1)
    os.dup2(2, 1)
    try:
        answer = compare(progress(set(map(int, sys.argv[1:]))))
    except (CannotLoad, SyntaxError) as error:
        answer = {"cannot": str(error)}
    except BaseException:
        sys.stderr = sys.__stderr__
        raise
    data = json.dumps(answer).encode()
    while data:
        data = data[write(answer_to, data) :]
    # The project's exit handlers and threads have no business here.
    _exit(0)
