"""Finds the name by which another process can reach a value or a piece of code."""

from __future__ import annotations

import ast
import gc
import sys
import tokenize
from functools import lru_cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

from ..shared.changes import FUNCTIONS
from ..shared.recipes import Recipe, ref

WRAPPED_AS = ("__func__", "fget", "fset", "__wrapped__", "func")


def look_up(module: str, name: str) -> Any:
    found: Any = sys.modules.get(module)
    for part in name.split("."):
        found = getattr(found, part, None)
    return found


def by_own_name(value: Any) -> Recipe | None:
    module = getattr(value, "__module__", None) or getattr(getattr(value, "__objclass__", None), "__module__", None)
    name = getattr(value, "__qualname__", None)
    if not isinstance(module, str) or not isinstance(name, str):
        return None
    for path in (name, f"{name}.__wrapped__", f"{name}.func"):
        if look_up(module, path) is value:
            return ref(module, path)
    return None


def among_globals(value: Any, modules: list[ModuleType]) -> Recipe | None:
    for module in modules:
        for name, each in list(vars(module).items()):
            if each is value:
                return ref(module.__name__, name)
    return None


@lru_cache(maxsize=None)
def definitions(filename: str) -> dict[tuple[int, str], tuple[str, Any]]:
    """The qualified name and node of each function in a file, by its code's first line and name."""
    found: dict[tuple[int, str], tuple[str, Any]] = {}

    def visit(node: ast.AST, scope: str) -> None:
        for child in ast.iter_child_nodes(node):
            if isinstance(child, FUNCTIONS):
                line = min(each.lineno for each in (child, *child.decorator_list))
                found[line, child.name] = (scope + child.name, child)
                visit(child, f"{scope}{child.name}.<locals>.")
            elif isinstance(child, ast.Lambda):
                place = (child.lineno, "<lambda>")
                # Two on one line cannot be told apart.
                found[place] = (f"{scope}<lambda>", None if place in found else child)
                visit(child, f"{scope}<lambda>.<locals>.")
            else:
                visit(child, f"{scope}{child.name}." if isinstance(child, ast.ClassDef) else scope)

    try:
        with tokenize.open(filename) as file:
            visit(ast.parse(file.read()), "")
    except (OSError, SyntaxError, ValueError):
        pass
    return found


def definition_of(code: CodeType) -> tuple[str, Any]:
    return definitions(code.co_filename).get((code.co_firstlineno, code.co_name), ("<unknown>", None))


def function_of(code: CodeType, holder: Any, depth: int = 0) -> FunctionType | None:
    """The function with this code, under the decorators of `holder`."""
    if type(holder) is FunctionType and holder.__code__ is code:
        return holder
    for name in WRAPPED_AS if depth < 4 and holder is not None else ():
        found = function_of(code, getattr(holder, name, None), depth + 1)
        if found:
            return found
    return None


def search_for_function(code: CodeType) -> FunctionType | None:
    return next((each for each in gc.get_referrers(code) if type(each) is FunctionType), None)


def names_used(code: CodeType) -> set[str]:
    nested = (names_used(each) for each in code.co_consts if isinstance(each, CodeType))
    return set(code.co_names).union(*nested)
