"""What instrumented code reports as it runs. A mark is a place's number and what happened there."""

from __future__ import annotations

import sys
from typing import Any

from .sandbox import ENDLESS, State, stop

NAME = "__ratchet__"
REACHED, TRUE, FALSE, BELOW, EQUAL, ABOVE = range(6)
OUTCOMES = 6
NUMBERS = (int, float)
HINTS = (int, float, str, bytes)
PLAIN = (type(None), bool, int, float, str, bytes, list, tuple, dict, set, frozenset)
MOST_NOTED = 40


def mark(place: int, outcome: int = REACHED) -> int:
    return place * OUTCOMES + outcome


def branches(marks: set[Any]) -> frozenset[Any]:
    """Where the code went, without how its operands compared."""
    return frozenset(each for each in marks if type(each) is not int or each % OUTCOMES <= FALSE)


class Trace:
    def __init__(self) -> None:
        self._left: dict[int, Any] = {}
        self.reset()

    def reset(self) -> None:
        self.marks: set[Any] = set()
        self.compared: dict[int, tuple[Any, Any]] = {}
        self.swapped: list[tuple[int, str]] = []
        self.met_none = False

    def reach(self, place: int) -> None:
        self.marks.add(place * OUTCOMES)
        State.steps_left -= 1
        if State.steps_left < 0:
            stop(ENDLESS)

    def caught(self, place: int) -> None:
        self.marks.update((place, kind.__name__) for kind in type(sys.exc_info()[1]).__mro__)

    def test(self, place: int, value: Any) -> Any:
        self.marks.add(place * OUTCOMES + (TRUE if value else FALSE))
        self.met_none |= value is None
        return value

    def result(self, place: int, value: Any) -> Any:
        """For a value whose truth the code does not ask, and which may have none."""
        return self.test(place, value) if type(value) in PLAIN else value

    def left(self, place: int, value: Any) -> Any:
        self._left[place] = value
        self.met_none |= value is None
        return value

    def right(self, place: int, value: Any) -> Any:
        left = self._left.pop(place, None)
        if type(left) in HINTS:
            if type(left) in NUMBERS and type(value) in NUMBERS or type(left) is type(value):
                self.marks.add(place * OUTCOMES + (EQUAL if left == value else BELOW if left < value else ABOVE))
                self.compared[place] = (left, value)
            elif type(value) in (list, tuple, set, frozenset, dict) and value:
                self.compared[place] = (left, next(iter(value)))
        return value

    def swap(self, place: int, value: Any) -> Any:
        if len(self.swapped) < MOST_NOTED:
            simple = type(value) in PLAIN[:6] and not (type(value) is int and value.bit_length() > 256)
            self.swapped.append((place, repr(value) if simple else f"a {type(value).__name__}"))
        return value


TRACE = Trace()
