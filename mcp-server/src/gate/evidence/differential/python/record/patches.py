"""Finds what the tests have put in the place of a function's collaborators."""

from __future__ import annotations

import sys
from types import FrameType, FunctionType, ModuleType
from typing import Any, Iterator

from ..shared.plan import Plan
from ..shared.recipes import PATCH, Recipe, keyword
from .capture import Capture
from .names import names_used


def is_from_tests(value: Any, plan: Plan) -> bool:
    if type(value) is FunctionType:
        return plan.is_test(value.__code__.co_filename)
    return type(value).__module__ == "unittest.mock" and "_mock_children" in getattr(value, "__dict__", ())


def within_reach(frame: FrameType, receiver: Any, plan: Plan) -> Iterator[tuple[str, Any]]:
    """By `module:name`, its module's variables, and the members that it names of modules and classes."""
    scope, used = frame.f_globals, sorted(names_used(frame.f_code))
    built_in = {name: frame.f_builtins[name] for name in used if name in frame.f_builtins}
    yield from ((f"{scope['__name__']}:{name}", value) for name, value in {**built_in, **scope}.items())
    for owner in [type(receiver), *map(scope.get, used)]:
        module = sys.modules.get(owner.__module__) if issubclass(type(owner), type) else None
        if type(owner) is ModuleType:
            home = f"{owner.__name__}:"
        elif plan.is_source(getattr(module, "__file__", None)):
            home = f"{owner.__module__}:{owner.__qualname__}."
        else:
            continue
        yield from ((home + name, vars(owner)[name]) for name in used if name in vars(owner))


def patches(frame: FrameType, receiver: Any, capture: Capture) -> tuple[Recipe, ...]:
    plan = capture.plan
    found = {name: each for name, each in within_reach(frame, receiver, plan) if is_from_tests(each, plan)}
    return tuple(keyword(PATCH + name, capture(each)) for name, each in found.items())
