"""The places in a recipe that may be varied, and what each is for."""

from __future__ import annotations

from inspect import Parameter, Signature
from typing import Iterator, NamedTuple

from ..shared.recipes import SEQUENCES, Recipe, is_private, name_of

BY_PLACE = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)


class Position(NamedTuple):
    """`slot` is the callee, the parameter, and the way into its value. A call to vary as a whole has none."""

    path: tuple
    recipe: Recipe
    slot: tuple = ()
    parameter: Parameter | None = None


def parameter_for(signature: Signature | None, at: int, argument: Recipe) -> Parameter | None:
    parameters = list(signature.parameters.values()) if signature else []
    if argument.kind == "keyword":
        return next((each for each in parameters if each.name == argument.value), None)
    placed = [each for each in parameters if each.kind in BY_PLACE]
    return placed[at] if at < len(placed) else next((e for e in parameters if e.kind == e.VAR_POSITIONAL), None)


def field_name(part: Recipe) -> str | None:
    """What a caller could set of an object: a public field, or its items."""
    if part.kind == "keyword" and not is_private(part.value):
        return part.value
    return part.kind if part.kind in ("items", "pairs") else None


def positions(recipe: Recipe, signatures: dict, path: tuple = (), slot: tuple = ()) -> Iterator[Position]:
    kind, parts = recipe.kind, recipe.parts

    def value(at: tuple, part: Recipe, inner: tuple, parameter: Parameter | None = None) -> Iterator[Position]:
        yield Position(path + at, part, inner, parameter)
        if part.parts:
            yield from positions(part, signatures, path + at, inner)

    if kind in SEQUENCES:
        for at, part in enumerate(parts):
            yield from value((at,), part, (*slot, "item"))
    elif kind == "dict":
        for at, part in enumerate(parts):
            yield from value((at, 0), part.parts[0], (*slot, "key"))
            yield from value((at, 1), part.parts[1], (*slot, "value"))
    elif kind == "call":
        name = name_of(recipe)
        yield Position(path, recipe)
        yield from positions(parts[0], signatures, (*path, 0))
        for at, part in enumerate(parts[1:], 1):
            parameter = parameter_for(signatures.get(name), at - 1, part)
            named = part.kind == "keyword"
            inner = (name, parameter.name if parameter else part.value if named else "*")
            yield from value((at, 0) if named else (at,), part.parts[0] if named else part, inner, parameter)
    elif kind in ("attr", "assign", "after", "item"):
        if kind == "after":
            yield Position(path, recipe)
        if kind == "assign":
            yield from value((1,), parts[1], (recipe.value, "="))
        for at, part in enumerate(parts if kind == "after" else parts[:1]):
            yield from positions(part, signatures, (*path, at))
    elif kind == "mock":
        for at, part in enumerate(parts):
            if part.value != "side_effect":
                yield from value((at, 0), part.parts[0], (*slot, part.value))
    elif kind == "object":
        for at, part in enumerate(parts[0].parts[1:], 1):
            if recipe.value == "generator" and part.kind == "iter":
                # A generator expression trusts that this is an iterator: anything else crashes the interpreter.
                yield from positions(part, signatures, (*path, 0, at), slot)
            elif part.kind == "literal" or part.kind in SEQUENCES:
                yield from value((0, at), part, (recipe.value, at))
        for at, part in enumerate(parts[1:], 1):
            name = field_name(part)
            if name is not None:
                yield from value((at, 0), part.parts[0], (recipe.value, name))
