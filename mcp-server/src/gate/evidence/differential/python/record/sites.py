"""What the recorder knows of one function of the project, and how it reads a call from a frame."""

from __future__ import annotations

import dis
import inspect
from types import FrameType, FunctionType
from typing import Any

from ..shared.changes import FileChange
from ..shared.plan import Plan
from ..shared.recipes import Recipe, attr, call, keyword, ref
from .capture import Capture
from .names import definition_of, function_of, look_up, names_used, search_for_function

RESUMABLE = inspect.CO_GENERATOR | inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR
ALWAYS_SAMPLED = 300
SAMPLED_WHEN_FAR = 60
# The line that starts the recorder stands above all else in a changed file.
ADDED_LINES = 1


class Site:
    def __init__(self, frame: FrameType, plan: Plan, changes: list[FileChange], near: set[str]) -> None:
        self.code = code = frame.f_code
        self.module: str = frame.f_globals.get("__name__", "")
        self.name, node = definition_of(code)
        self.is_closure = "<" in self.name
        self.calls = 0
        used = names_used(code)
        self.near = code.co_name in near or bool(used & near)
        self.targets = self._targets(plan, changes, used, getattr(node, "lineno", code.co_firstlineno))
        resumes = (each.offset for each in dis.get_instructions(code) if each.opname == "RESUME")
        self.is_resumable = bool(code.co_flags & RESUMABLE)
        self._start = next(resumes, -1) if self.is_resumable else 0

        owner, _, last = self.name.rpartition(".")
        home = look_up(self.module, owner) if owner and not self.is_closure else None
        self._member = vars(home).get(last) if isinstance(home, type) else None
        self.is_method = self._member is not None and type(self._member) is not staticmethod and code.co_argcount > 0
        self.function = function_of(code, self._member or look_up(self.module, self.name))
        has_defaults = node is not None and (node.args.defaults or any(node.args.kw_defaults))
        if not self.function and has_defaults and not self.is_closure:
            self.function = search_for_function(code)

    def _targets(self, plan: Plan, changes: list[FileChange], used: set[str], line: int) -> set[int]:
        found = plan.target_at(plan.path_of(self.code.co_filename) or "", "after", line - ADDED_LINES)
        numbers = {found.number} if found and not found.top_level else set()
        names = used | set(self.name.split("."))
        paths = [change.path for change in changes if change.top_level_names & names]
        return numbers | {each.number for each in plan.targets if each.top_level and each.path in paths}

    def is_resumed(self, frame: FrameType) -> bool:
        return self.is_resumable and frame.f_lasti > self._start

    def is_sampled(self) -> bool:
        """The first calls, then ever fewer, so that a hot function costs little."""
        self.calls += 1
        wanted = self.near or self.targets or self.is_method
        first = ALWAYS_SAMPLED if wanted else SAMPLED_WHEN_FAR
        return self.calls <= first or (bool(wanted) and self.calls % (self.calls // 100) == 0)

    def receiver(self, frame: FrameType) -> Any:
        return frame.f_locals.get(self.code.co_varnames[0]) if self.is_method else None

    def use_of(self, receiver: Recipe, arguments: list[Recipe]) -> Recipe:
        """This method, property or closure, used on `receiver`."""
        name = self.code.co_name
        if self.is_closure or name == "__call__":
            return call(receiver, *arguments)
        if not isinstance(self._member, property) and type(self._member).__name__ != "cached_property":
            return call(attr(receiver, name), *arguments)
        return Recipe("assign", name, (receiver, *arguments)) if arguments else attr(receiver, name)

    def by_name(self, arguments: list[Recipe]) -> Recipe:
        return call(ref(self.module, self.name), *arguments)

    def arguments(self, frame: FrameType, capture: Capture, function: FunctionType | None) -> list[Recipe]:
        """What is left at its default is left out, so that each side uses its own."""
        code, values = self.code, frame.f_locals
        names = iter(code.co_varnames)
        ordered = [next(names) for _ in range(code.co_argcount)]
        named = [next(names) for _ in range(code.co_kwonlyargcount)]
        rest = values[next(names)] if code.co_flags & inspect.CO_VARARGS else ()
        options = values[next(names)] if code.co_flags & inspect.CO_VARKEYWORDS else {}
        defaults = dict(zip(ordered[::-1], (getattr(function, "__defaults__", None) or ())[::-1]))
        defaults.update(getattr(function, "__kwdefaults__", None) or {})

        def is_given(name: str) -> bool:
            return name not in defaults or defaults[name] is not values[name]

        unbroken = next((at for at, name in enumerate(ordered) if not is_given(name)), len(ordered))
        by_place = len(ordered) if rest else max(unbroken, code.co_posonlyargcount)
        first = 1 if self.is_method or code.co_name == "__new__" else 0
        keywords = {name: values[name] for name in ordered[by_place:] + named if is_given(name)}
        return [
            *capture.all([*(values[name] for name in ordered[first:by_place]), *rest]),
            *(keyword(name, capture(value)) for name, value in {**keywords, **options}.items()),
        ]
