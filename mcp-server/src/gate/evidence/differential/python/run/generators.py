"""Takes a generator forward as its callers would."""

from __future__ import annotations

import dis
from functools import lru_cache
from itertools import chain, cycle
from types import CodeType, GeneratorType
from typing import Any, Callable

SENT = (3, 1, 0, 2, -1, "a", "", None)
# What follows a `yield` whose value is dropped, and a `yield from`.
DEAF = ("POP_TOP", "JUMP_BACKWARD_NO_INTERRUPT")


@lru_cache(maxsize=None)
def listens(code: CodeType) -> bool:
    names = [each.opname for each in dis.get_instructions(code) if each.opname not in ("RESUME", "EXTENDED_ARG")]
    return any(name == "YIELD_VALUE" and following not in DEAF for name, following in zip(names, names[1:]))


def puller(iterator: Any) -> Callable[[], Any]:
    """Values are sent only to a generator that uses them."""
    if type(iterator) is not GeneratorType or not listens(iterator.gi_code):
        return lambda: next(iterator)
    values = chain([None], cycle(SENT))
    return lambda: iterator.send(next(values))
