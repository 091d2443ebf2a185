"""A value as text that holds what a caller could tell about it, and nothing else."""

from __future__ import annotations

import enum
import functools
import inspect
import io
import re
import sys
from collections import defaultdict, deque
from itertools import islice
from types import FunctionType, MappingProxyType, ModuleType
from typing import Any, Callable

from ..shared.plan import Plan
from ..shared.recipes import SCALARS, is_private
from .spies import Counted, Opaque

ADDRESS = re.compile(r"(?<= at )0x[0-9a-fA-F]+|(?<=<function )\S+(?= at )|(?<=<generator object )\S+")
ID = re.compile(r"(0x)?[0-9a-fA-F]{9,}")
BRACKETS = {list: "[]", tuple: "()", set: "{}", frozenset: "{}", dict: "{}", deque: "[]"}
MOST_ITEMS = 300
MOST_VALUES = 20_000
DEEPEST = 12


def scrub(text: str) -> str:
    return ADDRESS.sub("…", text) if " at " in text else text


def fields_of(value: Any) -> dict[str, Any]:
    fields = dict(getattr(value, "__dict__", None) or {})
    for kind in type(value).__mro__[:-1]:
        for name, member in vars(kind).items() if "__slots__" in vars(kind) else ():
            if inspect.ismemberdescriptor(member) and hasattr(value, name):
                fields[name] = getattr(value, name)
    return fields


class Describer:
    """`run_out` drains what is lazy; without it, nothing is run. `hidden` gathers private state."""

    def __init__(self, plan: Plan, labels: dict[int, str], run_out: Callable[[Any], str | None] | None = None) -> None:
        self.plan, self.labels, self.run_out = plan, labels, run_out
        self.hidden: dict[str, str] = {}
        self.mutables: dict[int, Any] = {}
        self._open: list[int] = []
        self._left = MOST_VALUES

    def __call__(self, value: Any) -> str:
        kind = type(value)
        if kind in SCALARS:
            return hex(value) if kind is int and value.bit_length() > 4000 else scrub(repr(value))
        self._left -= 1
        if id(value) in self._open or len(self._open) > DEEPEST or self._left < 0:
            return "…"
        label = self.labels.get(id(value), "")
        if kind in (list, dict, set):
            label = label or (" (shared)" if id(value) in self.mutables else "")
            self.mutables[id(value)] = value
        self._open.append(id(value))
        try:
            return (self._collection(value, kind) if kind in BRACKETS else self._other(value)) + label
        finally:
            self._open.pop()

    def _collection(self, value: Any, kind: type) -> str:
        if kind is dict:
            items = [f"{self(key)}: {self(item)}" for key, item in list(islice(value.items(), MOST_ITEMS))]
        elif kind in (set, frozenset):
            items = sorted(map(self, value))
        else:
            items = [self(item) for item in list(islice(value, MOST_ITEMS))]
        if len(value) > len(items):
            items.append(f"… {len(value)} in all")
        opening, closing = BRACKETS[kind]
        text = f"{opening}{', '.join(items)}{',' if kind is tuple and len(items) == 1 else ''}{closing}"
        return f"{kind.__name__}({text})" if kind in (frozenset, deque) or (kind is set and not items) else text

    def _other(self, value: Any) -> str:
        kind = type(value)
        if kind in (Counted, Opaque):
            return "<iterator>" if kind is Counted else "<object>"
        if isinstance(value, (type, ModuleType)):
            return "<class>" if is_private(value.__name__) else f"<{value.__name__}>"
        if isinstance(value, enum.Enum):
            return f"{kind.__name__}.{value.name}"
        if kind in (io.StringIO, io.BytesIO):
            return "<closed file>" if value.closed else f"<file {value.getvalue()!r} at {value.tell()}>"
        if kind is re.Pattern:
            return f"re.compile({value.pattern!r}, {value.flags})"
        if kind is MappingProxyType:
            return f"mappingproxy({self._collection(value, dict)})"
        is_own = self.plan.path_of(getattr(sys.modules.get(kind.__module__), "__file__", None)) is not None
        if callable(value) and (kind.__module__ in ("builtins", "operator") or kind is functools.partial):
            return self._callable(value)
        drained = self.run_out(value) if self.run_out else None
        if drained is not None:
            return drained
        if hasattr(kind, "__next__") and not is_own:
            return "<iterator>"
        return self._instance(value, is_own)

    def _callable(self, value: Any) -> str:
        """A function's name is behaviour only where the code took the trouble to set it."""
        if type(value) is FunctionType and value.__name__ != value.__code__.co_name:
            return f"<function {value.__name__}{' ' + repr(value.__doc__[:40]) if value.__doc__ else ''}>"
        return "<function>"

    def _fields(self, value: Any) -> list[str]:
        """The public fields. The private ones go to `hidden`."""
        owner, shown = type(value).__name__, []
        for name, field in sorted(fields_of(value).items()):
            if is_private(name) or is_private(owner):
                key = f"{owner}.{name}"
                inner = Describer(self.plan, {})
                inner._open, inner._left = self._open, min(self._left, 200)
                self.hidden[key] = self.hidden.get(key, "") + inner(field)
            else:
                shown.append(f"{name}={self(field)}")
        return shown

    def _instance(self, value: Any, is_own: bool) -> str:
        kind = type(value)
        base = next((each for each in BRACKETS if isinstance(value, each)), None)
        shown = [self._collection(value, base)] if base else []
        if isinstance(value, BaseException):
            shown.append(self(value.args))
        elif not base and not is_own and kind.__repr__ is not object.__repr__:
            return scrub(safely(repr, value))
        elif isinstance(value, (str, bytes, int, float)):
            shown.append(safely(str, value))
        if isinstance(value, defaultdict) and value.default_factory:
            shown.append("with defaults")
        shown += self._fields(value)
        if is_own and self.run_out and not base and hasattr(kind, "__len__") and hasattr(kind, "__iter__"):
            shown.append(safely(self._contents, value))
        if is_own and self.run_out and not is_private(kind.__name__) and type(kind.__repr__) is FunctionType:
            shown.append(f"shown as {ID.sub('…', scrub(safely(repr, value)))}")
        return f"{'object' if is_private(kind.__name__) else kind.__name__}({', '.join(shown)})"

    def _contents(self, container: Any) -> str:
        items = container.items() if hasattr(type(container), "keys") else container
        return ", ".join(map(self, islice(items, MOST_ITEMS)))


def safely(show: Callable[[Any], str], value: Any) -> str:
    try:
        return show(value)
    except Exception as error:
        return f"<{type(error).__name__}>"
