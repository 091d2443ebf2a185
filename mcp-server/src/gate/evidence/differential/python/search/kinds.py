"""How far an input strays from the kinds of value that the tests and annotations give."""

from __future__ import annotations

import re
from inspect import Parameter

from ..shared.recipes import PATCH, Recipe, name_of
from .positions import Position, positions

USUAL, NEAR, FAR, ILL_TYPED = range(4)
COLLECTIONS = {"list", "tuple", "iter", "set", "frozenset", "range", "generator"}
# These pass for the other kind by accident: a tuple to `%`, a bool to `+`, a dict to a loop over indexes.
NEVER_GIVEN_FOR = {"bool": {"int", "float"}, "tuple": {"str", "int", "float"}, "dict": {"list", "tuple", "str"}}
ALLOWED_BY = {
    "None": {"NoneType"},
    "NoneType": {"NoneType"},
    "Optional": {"NoneType"},
    "Union": set(),
    "bool": {"bool"},
    "int": {"int"},
    "float": {"float", "int"},
    "str": {"str"},
    "bytes": {"bytes"},
    "Callable": {"callable"},
    "Iterator": {"iter"},
    "Iterable": COLLECTIONS | {"dict"},
    "Collection": (COLLECTIONS | {"dict"}) - {"iter", "generator"},
    "Sequence": {"list", "tuple", "range"},
    **{name: {name.lower()} for name in "list List tuple Tuple set Set frozenset FrozenSet dict Dict".split()},
    **{name: {"dict"} for name in ("Mapping", "MutableMapping")},
}


def kind_of(recipe: Recipe) -> str:
    if recipe.kind == "literal":
        return type(recipe.value).__name__
    if recipe.kind in ("function", "stub", "ref", "class", "attr", "item", "mock"):
        return "callable"
    if recipe.kind in ("call", "after"):
        return name_of(recipe)
    return recipe.value if recipe.kind == "object" else recipe.kind


def annotated_kinds(parameter: Parameter | None) -> tuple[set[str], bool] | None:
    """The kinds that an annotation surely allows, and whether it allows no others of the built-in ones."""
    if not parameter or parameter.annotation is Parameter.empty:
        return None
    annotation = parameter.annotation
    is_class = isinstance(annotation, type) and not hasattr(annotation, "__origin__")
    text = re.sub(r"\w+\.", "", annotation.__name__ if is_class else str(annotation))
    text = re.sub(r"\b(Optional|Union)\[", r"\1 ", text)
    for _ in range(5):
        text = re.sub(r"\[[^\[\]]*\]", "", text)
    names = re.findall(r"\w+", text)
    kinds = {kind for name in names for kind in ALLOWED_BY.get(name, ())}
    is_closed = all(name in ALLOWED_BY for name in names) or (is_class and text not in ("object", "Any"))
    return kinds | ({"NoneType"} if parameter.default is None else set()), is_closed


class Kinds:
    """`asks_types` says that the change itself looks at types or identities."""

    def __init__(self, signatures: dict, asks_types: bool) -> None:
        self.signatures, self.asks_types = signatures, asks_types
        self.seen: dict[tuple, dict[str, list[Recipe]]] = {}

    def learn(self, recipe: Recipe) -> None:
        for position in positions(recipe, self.signatures):
            if position.slot:
                examples = self.seen.setdefault(position.slot, {}).setdefault(kind_of(position.recipe), [])
                if len(examples) < 30 and position.recipe not in examples:
                    examples.append(position.recipe)

    def examples(self, slot: tuple) -> list[Recipe]:
        return [each for examples in self.seen.get(slot, {}).values() for each in examples]

    def strangeness(self, recipe: Recipe) -> int:
        found = [each for each in positions(recipe, self.signatures) if each.slot]
        return max(map(self._strangeness, found), default=USUAL)

    def _strangeness(self, position: Position) -> int:
        kind, parameter = kind_of(position.recipe), position.parameter
        seen = set(self.seen.get(position.slot, ()))
        if parameter and parameter.default is not Parameter.empty:
            default = parameter.default
            seen.add("callable" if callable(default) else type(default).__name__)
        # Nothing says what else a patched function could give.
        if position.recipe.kind == "stub" and str(position.slot[1]).startswith(PATCH):
            return FAR
        if kind in seen:
            return USUAL
        annotated = annotated_kinds(parameter)
        if annotated and (kind in annotated[0] or annotated[1]):
            return USUAL if kind in annotated[0] else ILL_TYPED
        if len(position.slot) > 2 and seen and self._is_annotated(position.slot):
            return ILL_TYPED
        if not self.asks_types and set() < seen - {"NoneType"} <= NEVER_GIVEN_FOR.get(kind, set()):
            return ILL_TYPED
        if seen == {"bool"} and kind not in ("NoneType", "int") and not self.asks_types:
            return ILL_TYPED
        if seen == {"bool"} and kind == "int" and position.recipe.value not in (0, 1):
            return ILL_TYPED
        if kind == "NoneType" and len(position.slot) == 2 or (kind in COLLECTIONS and seen & COLLECTIONS):
            return NEAR
        return NEAR if kind == "int" and "float" in seen else FAR

    def _is_annotated(self, slot: tuple) -> bool:
        """Whether the items of this parameter are said to be of a plain kind."""
        signature = self.signatures.get(slot[0])
        parameter = signature.parameters.get(slot[1]) if signature else None
        text = str(parameter.annotation) if parameter else ""
        return "[" in text and not re.search(r"Any|object|None|Optional|Union|\||~|\b_?[A-Z]\b", text)
