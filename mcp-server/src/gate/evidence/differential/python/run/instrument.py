"""Rewrites a changed file to report to the trace, and lists what inputs must reach in it."""

from __future__ import annotations

import ast
import builtins
from itertools import count
from types import CodeType
from typing import Any, NamedTuple

from ..shared.changes import BLOCKS, FUNCTIONS, Changed, FileChange, is_comment, names_in
from ..shared.plan import Target
from . import trace
from .trace import mark

ORDERINGS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)
LEFT_ALONE = ("annotation", "returns", "pattern", "type_params")
PLACES = count()


class Goal(NamedTuple):
    """It is met by `mark`. With `only_if`, it counts once one of those marks is seen."""

    target: Target
    mark: Any
    gap: str
    only_if: tuple = ()


def brief(node: ast.AST) -> str:
    text = ast.unparse(node).strip().split("\n")[0]
    return f"`{text if len(text) <= 60 else text[:59] + '…'}`"


def report(method: str, place: int, node: ast.AST, *values: ast.expr) -> ast.expr:
    function = ast.Attribute(ast.Name(trace.NAME, ast.Load()), method, ast.Load())
    return ast.copy_location(ast.Call(function, [ast.Constant(place), *values], []), node)


class Instrumenter:
    """`swapped` numbers the expressions, by id, whose values are to be noted.

    `uses` holds the marks at which a function uses a changed top-level name, by name and function.
    """

    def __init__(self, change: FileChange, side: str, swapped: dict[int, int], users_of: Target | None) -> None:
        self.side, self.swapped = side, swapped
        self.goals: list[Goal] = []
        self.marks_of: dict[int, set[int]] = {}
        self.uses: dict[tuple[str, str], set[int]] = {}
        self._changed = {id(each.statement.node): each for each in change.changed[side]}
        self._functions = {each.statement.function: each.target for each in change.changed[side]}
        self._statements = {id(each.node): each for each in change.statements[side]}
        self._users_of, self._names = users_of, change.top_level_names
        self._tree = change.trees[side]
        self._wanted: Changed | None = None

    def compile(self, filename: str) -> CodeType:
        self._tree.body = self._block(self._tree.body, None)
        return compile(ast.fix_missing_locations(self._tree), filename, "exec", dont_inherit=True)

    def _want(self, target: Target, node: Any, wanted: Any, what: str, only_if: tuple = ()) -> None:
        line = f"{'old ' if self.side == 'before' else ''}line {node.lineno}"
        self.goals.append(Goal(target, wanted, f"{line}: no input {what}", only_if))

    def _block(self, nodes: list[Any], entered_for: Target | None) -> list[Any]:
        block = []
        for node in nodes:
            if is_comment(node) or getattr(node, "module", None) == "__future__":
                block.append(node)
                continue
            changed = self._changed.get(id(node))
            if isinstance(node, ast.stmt):
                place = next(PLACES)
                self._note_statement(node, place, changed.target if changed else entered_for)
                block.append(ast.copy_location(ast.Expr(report("reach", place, node)), node))
                entered_for = None
            block.append(node)
            self._wanted = changed if changed and not changed.only_moved else None
            self._fields(node, skip=BLOCKS)
            # A changed loop, handler or signature shows only in the block that it leads to.
            leads_on = changed and not isinstance(node, (ast.If, ast.ClassDef))
            for name in BLOCKS:
                if getattr(node, name, None):
                    target = changed.target if leads_on and name == "body" else None
                    setattr(node, name, self._block(getattr(node, name), target))
            if isinstance(node, ast.ExceptHandler):
                self._note_handler(node, changed)
        return block

    def _note_handler(self, node: ast.ExceptHandler, changed: Changed | None) -> None:
        place = next(PLACES)
        node.body.insert(0, ast.copy_location(ast.Expr(report("caught", place, node)), node))
        for kind in getattr(node.type, "elts", ()) if changed and not changed.only_moved else ():
            if isinstance(kind, ast.Name) and hasattr(builtins, kind.id):
                name = getattr(builtins, kind.id).__name__
                self._want(changed.target, node, (place, name), f"makes it catch {kind.id}")

    def _note_statement(self, node: ast.stmt, place: int, target: Target | None) -> None:
        function = self._statements[id(node)].function
        runs_at_import = not function or (isinstance(node, FUNCTIONS) and function.split(".")[-1] == node.name)
        used = names_in(node, ast.Load) & self._names if self._users_of and not runs_at_import else set()
        uses = self._users_of if used else None
        for name in sorted(used):
            self.uses.setdefault((name, function), set()).add(mark(place))
        if target and not isinstance(node, (ast.Global, ast.Nonlocal)):
            self._want(target, node, mark(place), f"reaches {brief(node)}")
        for owner in () if runs_at_import else (self._functions.get(function), target, uses):
            if owner:
                self.marks_of.setdefault(owner.number, set()).add(mark(place))

    def _fields(self, node: ast.AST, skip: tuple = ()) -> None:
        for name, value in ast.iter_fields(node):
            if name in skip or name in LEFT_ALONE:
                continue
            asked = name in ("test", "ifs", "guard") or (name == "operand" and isinstance(node.op, ast.Not))
            branch = name in ("body", "orelse", "elt") or (name == "value" and isinstance(node, ast.DictComp))
            visit = self._condition if asked else self._branch if branch else self._expression
            if isinstance(value, list):
                setattr(node, name, [visit(each) if isinstance(each, ast.AST) else each for each in value])
            elif isinstance(value, ast.AST):
                setattr(node, name, visit(value))

    def _branch(self, node: Any) -> Any:
        place = next(PLACES)
        if self._wanted:
            self._want(self._wanted.target, node, mark(place), f"reaches {brief(node)}")
        either = ast.BoolOp(ast.Or(), [report("reach", place, node), self._expression(node)])
        return ast.copy_location(either, node)

    def _condition(self, node: Any, method: str = "test") -> Any:
        if isinstance(node, ast.Constant) or isinstance(getattr(node, "op", None), ast.Not):
            return self._expression(node)
        if isinstance(node, ast.BoolOp):
            node.values = [self._condition(each) for each in node.values]
            return self._noted(node, node)
        place = next(PLACES)
        for outcome, word in ((trace.TRUE, "true"), (trace.FALSE, "false")) if self._wanted else ():
            seen = () if method == "test" else (mark(place, trace.TRUE), mark(place, trace.FALSE))
            self._want(self._wanted.target, node, mark(place, outcome), f"makes {brief(node)} {word}", seen)
        if isinstance(node, ast.Compare):
            return report(method, place, node, self._noted(node, self._comparison(node)))
        return report(method, place, node, self._expression(node))

    def _comparison(self, node: ast.Compare) -> ast.Compare:
        places = [next(PLACES) for _ in node.ops]
        for place, operator in zip(places, node.ops):
            if self._wanted and isinstance(operator, ORDERINGS):
                seen = (mark(place, trace.BELOW), mark(place, trace.ABOVE))
                what = f"meets the boundary of {brief(node)}"
                self._want(self._wanted.target, node, mark(place, trace.EQUAL), what, seen)
        operands = [self._expression(each) for each in (node.left, *node.comparators)]
        for at, place in enumerate(places):
            operands[at] = report("left", place, node, operands[at])
            operands[at + 1] = report("right", place, node, operands[at + 1])
        node.left, *node.comparators = operands
        return node

    def _expression(self, node: Any) -> Any:
        if isinstance(node, ast.Compare):
            return self._condition(node, "result")
        if isinstance(node, ast.BoolOp):
            node.values = [*map(self._condition, node.values[:-1]), self._branch(node.values[-1])]
        else:
            self._fields(node)
        return self._noted(node, node)

    def _noted(self, original: ast.AST, node: Any) -> Any:
        number = self.swapped.get(id(original))
        return node if number is None else report("swap", number, node, node)
