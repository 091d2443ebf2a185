"""Recipes for objects whose making was not seen: those of libraries, and of the tests."""

from __future__ import annotations

import dataclasses
import enum
import re
import warnings
from typing import TYPE_CHECKING, Any

from ..shared.recipes import Recipe, attr, call, keyword, literal, ref

if TYPE_CHECKING:
    from .capture import Capture

DAY = ("year", "month", "day")
TIME = ("hour", "minute", "second", "microsecond", "tzinfo")
# Types that cannot be pickled, or whose pickled form gives a variation nothing to hold.
MADE_FROM = {
    "datetime.date": DAY,
    "datetime.time": TIME,
    "datetime.datetime": DAY + TIME,
    "builtins.property": ("fget", "fset", "fdel"),
    "builtins.staticmethod": ("__func__",),
    "builtins.classmethod": ("__func__",),
}
VIEWS = ("dict_keys", "dict_values", "dict_items")


def capture_object(value: Any, capture: Capture) -> Recipe | None:
    kind = type(value)
    name = f"{kind.__module__}.{kind.__name__}"

    def made(maker: Recipe, *arguments: Recipe) -> Recipe:
        return Recipe("object", kind.__name__, (call(maker, *arguments),))

    if name in MADE_FROM:
        return made(capture(kind), *capture.all(getattr(value, field) for field in MADE_FROM[name]))
    if name in ("_io.StringIO", "_io.BytesIO"):
        return made(capture(kind), literal(value.getvalue()))
    if kind is re.Pattern:
        return made(ref("re", "compile"), literal(value.pattern), literal(int(value.flags)))
    if kind.__name__ in VIEWS:
        return Recipe("list", None, capture.all(value))
    if issubclass(kind, enum.Enum) and value.name in kind.__members__:
        return Recipe("member", value.name, (capture(kind),))
    if kind.__module__ == "unittest.mock":
        return mock(value, capture) if "_mock_children" in vars(value) else None
    if kind.__module__.split(".")[0] in ("_pytest", "unittest"):
        return None
    if hasattr(kind, "__dataclass_fields__"):
        fields = (field.name for field in dataclasses.fields(value) if field.init)
        return call(capture(kind), *(keyword(field, capture(getattr(value, field))) for field in fields))
    if issubclass(kind, tuple) and hasattr(kind, "_fields"):
        return made(attr(capture(kind), "_make"), Recipe("tuple", None, capture.all(value)))
    return reduced(value, capture)


def mock(value: Any, capture: Capture) -> Recipe:
    """Reads its fields directly, since asking a mock for anything changes it."""
    fields = vars(value)
    members = {**fields["_mock_children"], **fields}
    members.update(return_value=fields.get("_mock_return_value"), side_effect=fields.get("_mock_side_effect"))
    if type(members["return_value"]).__name__ == "_SentinelObject":
        del members["return_value"]
    if members["side_effect"] is None:
        del members["side_effect"]
    kept = (name for name in members if not name.startswith("_") and name != "method_calls")
    is_async = "Async" in type(value).__name__
    return Recipe("mock", is_async, tuple(keyword(name, capture(members[name])) for name in kept))


def reduced(value: Any, capture: Capture) -> Recipe | None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        form = value.__reduce_ex__(2)
    if isinstance(form, str):
        return ref(getattr(value, "__module__", "builtins"), form)
    maker, arguments, state, items, pairs = (*form, None, None, None)[:5]
    if maker is iter and len(arguments) == 1 and type(arguments[0]) in (list, tuple, str, range, bytes):
        return Recipe("iter", None, capture.all(arguments[0][state or 0 :]))
    parts = [call(capture(maker), *capture.all(arguments))]
    if state is not None and hasattr(value, "__setstate__"):
        parts.append(Recipe("state", None, (capture(state),)))
    elif state is not None:
        for fields in state if isinstance(state, tuple) else (state,):
            parts.extend(keyword(name, capture(each)) for name, each in (fields or {}).items())
    if items is not None:
        parts.append(Recipe("items", None, (Recipe("list", None, capture.all(items)),)))
    if pairs is not None:
        parts.append(Recipe("pairs", None, (capture.pairs(pairs),)))
    return Recipe("object", type(value).__name__, tuple(parts))
