"""Which statements of a file differ between its two sides."""

from __future__ import annotations

import ast
import difflib
from typing import Iterator, NamedTuple

from .plan import SIDES, Plan, Target

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
BLOCKS = ("body", "orelse", "finalbody", "handlers", "cases")
WITHOUT_EFFECT = ("annotation", "returns", "type_comment", "kind", "ctx")


class Statement(NamedTuple):
    """A simple statement, or the head of a compound one. `function` is the outermost around it."""

    node: ast.AST
    function: str
    nesting: str
    text: str

    @property
    def line(self) -> int:
        return getattr(self.node, "pattern", self.node).lineno


class Changed(NamedTuple):
    statement: Statement
    target: Target
    only_moved: bool


def is_comment(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def head_of(node: ast.AST) -> list[tuple[str, object]]:
    return [(name, value) for name, value in ast.iter_fields(node) if name not in BLOCKS + WITHOUT_EFFECT]


def inside_head(node: ast.AST) -> Iterator[ast.AST]:
    for _, value in head_of(node):
        for each in value if isinstance(value, list) else [value]:
            if isinstance(each, ast.AST):
                yield from ast.walk(each)


def dump(value: object) -> str:
    if isinstance(value, list):
        return f"[{','.join(dump(each) for each in value if not is_comment(each))}]"
    if not isinstance(value, ast.AST):
        return repr(value)
    fields = (dump(each) for name, each in ast.iter_fields(value) if name not in WITHOUT_EFFECT)
    return f"{type(value).__name__}({','.join(fields)})"


def statements(node: ast.AST, scope: str = "", function: str = "", nesting: str = "") -> Iterator[Statement]:
    for block in BLOCKS:
        for child in getattr(node, block, ()):
            if is_comment(child):
                continue
            inner = f"{scope}{child.name}." if isinstance(child, ast.ClassDef) else scope
            owner = function or (scope + child.name if isinstance(child, FUNCTIONS) else "")
            place = f"{nesting}/{type(node).__name__}.{block}"
            text = type(child).__name__ + dump([value for _, value in head_of(child)])
            yield Statement(child, owner, scope + place, text)
            yield from statements(child, inner, owner, place)


def names_in(node: ast.AST, context: type) -> set[str]:
    """The variables and attributes that a statement's head loads, or stores."""
    found = (each for each in inside_head(node) if isinstance(getattr(each, "ctx", None), context))
    return {getattr(each, "id", None) or getattr(each, "attr", "") for each in found} - {""}


def bound_by(node: ast.AST) -> set[str]:
    """The names whose values a top-level statement sets, or may alter."""
    if isinstance(node, (ast.Import, ast.ImportFrom)):
        return {(alias.asname or alias.name).split(".")[0] for alias in node.names}
    if isinstance(node, (ast.ClassDef, *FUNCTIONS)):
        return {node.name}
    altered = getattr(node, "targets", [])
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        altered = [node.value.func]
    owners = {each.id for target in altered for each in ast.walk(target) if isinstance(each, ast.Name)}
    return names_in(node, ast.Store) | owners


class FileChange:
    def __init__(self, plan: Plan, path: str) -> None:
        self.path = path
        self.trees = {side: ast.parse(plan.texts[path].get(side) or "", path) for side in SIDES}
        self.statements = {side: list(statements(self.trees[side])) for side in SIDES}
        self.changed: dict[str, list[Changed]] = {side: [] for side in SIDES}
        groups: dict[str, dict[str, list[Statement]]] = {}
        for side in SIDES:
            for each in self.statements[side]:
                groups.setdefault(each.function, {"before": [], "after": []})[side].append(each)
        for group in groups.values():
            self._compare(plan, group)
        self.top_level_names = self._top_level_names()

    def _compare(self, plan: Plan, group: dict[str, list[Statement]]) -> None:
        old, new = ([(each.nesting, each.text) for each in group[side]] for side in SIDES)
        if old == new:
            return
        edits = [each for each in difflib.SequenceMatcher(None, old, new, False).get_opcodes() if each[0] != "equal"]
        differing = {
            "before": [each for _, start, end, _, _ in edits for each in group["before"][start:end]],
            "after": [each for _, _, _, start, end in edits for each in group["after"][start:end]],
        }
        for side, other in (SIDES, SIDES[::-1]):
            texts = {each.text for each in differing[other]}
            for each in differing[side]:
                target = plan.target_at(self.path, side, each.line)
                if target:
                    self.changed[side].append(Changed(each, target, each.text in texts))

    def _top_level_names(self) -> set[str]:
        """Those that changed, and those that are made from them."""
        changed = [each for side in SIDES for each in self.changed[side] if each.target.top_level]
        names = {name for each in changed for name in bound_by(each.statement.node)}
        for each in self.statements["after"] if names else ():
            if not each.function and names_in(each.node, ast.Load) & names:
                names |= bound_by(each.node)
        return names


def names_near(changes: list[FileChange]) -> set[str]:
    """The changed names, and the functions in the changed files that lead to them."""
    near = {name for change in changes for name in change.top_level_names}
    uses: dict[str, set[str]] = {}
    for change in changes:
        near |= {each.statement.function.split(".")[-1] for side in SIDES for each in change.changed[side]}
        for each in change.statements["after"]:
            uses.setdefault(each.function.split(".")[-1], set()).update(names_in(each.node, ast.Load))
    while True:
        callers = {name for name, used in uses.items() if used & near} - near
        if not callers:
            return near - {""}
        near |= callers
