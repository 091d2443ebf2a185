"""New inputs from old ones."""

from __future__ import annotations

from inspect import Parameter
from itertools import islice
from random import Random
from types import FunctionType
from typing import Any, Iterator

from ..run.sides import Sides
from ..shared.recipes import IT, SCALARS, Recipe, attr, call, functions_in, is_private, keyword, literal, name_of
from ..shared.recipes import ref, replace, with_parts
from .kinds import Kinds
from .numerals import with_other_numerals
from .pool import ANYTHING, EMPTIES, Pool
from .positions import BY_PLACE, Position, positions
from .variations import Varier, usual_suspects

PROTOCOLS = ("__repr__", "__str__", "__len__", "__iter__", "__bool__", "__call__")
MOST_POSITIONS = 10
LONGEST_CHAIN = 4


def uses_without_arguments(classes: list[type]) -> Iterator[Recipe]:
    """Reading each property that a caller may, and calling each such method that needs no argument."""
    for name, member in [each for owner in classes for each in vars(owner).items()]:
        if name in PROTOCOLS or not name.startswith("_") or isinstance(member, property) and not is_private(name):
            if isinstance(member, property):
                yield attr(IT, name)
            elif type(member) is FunctionType and member.__code__.co_argcount - len(member.__defaults__ or ()) == 1:
                yield call(attr(IT, name))


class Inputs:
    def __init__(self, sides: Sides, pool: Pool, kinds: Kinds, random: Random) -> None:
        self.sides, self.pool, self.kinds, self.random = sides, pool, kinds, random
        self.varier = Varier(pool, random)
        self.uses: dict[str, list[Recipe]] = {}

    def learn_use(self, recipe: Recipe) -> None:
        """Keeps a use of an object, to try on others that were made the same way."""
        path = receiver_path(recipe)
        if path:
            receiver = recipe.parts[0].parts[0] if len(path) == 2 else recipe.parts[0]
            self.uses.setdefault(name_of(receiver), []).append(replace(recipe, path, IT))

    def usual(self, recipe: Recipe) -> Iterator[Recipe]:
        found = sorted(positions(recipe, self.sides.signatures), key=lambda each: len(each.path))
        for position in found[:MOST_POSITIONS]:
            others = usual_suspects(position.recipe, self.pool) if position.slot else self._reshaped(position.recipe)
            yield from (replace(recipe, position.path, other) for other in others)
        if self.pool.asks_own_class:
            yield on_subclass(recipe)
        for item in [each for each in found if len(each.slot) > 2 and each.recipe.kind == "literal"][:2]:
            yield from (throughout(recipe, found, item.recipe, odd) for odd in self.pool.odd_items)

    def with_each_constant(self, recipe: Recipe) -> Iterator[Recipe]:
        """A slip in one entry of a table shows only on that entry's key."""
        found = sorted(positions(recipe, self.sides.signatures), key=lambda each: len(each.path))
        scalars = [each for each in found if each.recipe.kind == "literal"][:MOST_POSITIONS]
        for value in self.pool.keys:
            alike = (each for each in scalars if type(each.recipe.value) is type(value))
            yield from (replace(recipe, each.path, literal(value)) for each in islice(alike, 3))

    def with_each_numeral(self, recipe: Recipe) -> Iterator[Recipe]:
        found = positions(recipe, self.sides.signatures)
        texts = (each for each in found if each.recipe.kind == "literal" and type(each.recipe.value) is str)
        for each in islice(texts, MOST_POSITIONS):
            yield from (replace(recipe, each.path, literal(text)) for text in with_other_numerals(each.recipe.value))

    def vary(self, recipe: Recipe, compared: list[tuple[Any, Any]]) -> Recipe:
        found, pick = list(positions(recipe, self.sides.signatures)), self.random.choice
        if not found:
            return recipe
        if compared and self.random.random() < 0.2:
            seen, wanted = self.random.sample(pick(compared), 2)
            for position in self.random.sample(found, len(found)):
                nearer = self.varier.towards(position.recipe, seen, wanted) if position.slot else None
                if nearer:
                    return replace(recipe, position.path, nearer)
        slot = (
            pick(found).slot if self.random.random() < 0.3 else pick(list(dict.fromkeys(each.slot for each in found)))
        )
        position = pick([each for each in found if each.slot == slot])
        other = self._value(position, found) if slot else pick(self._reshaped(position.recipe) or [position.recipe])
        return replace(recipe, position.path, other)

    def _value(self, position: Position, found: list[Position]) -> Recipe:
        recipe, pick, roll = position.recipe, self.random.choice, self.random.random()
        if recipe.kind == "member" and roll < 0.8:
            return recipe._replace(value=pick(self.sides.members.get(name_of(recipe.parts[0]), [recipe.value])))
        if roll < 0.55:
            return self.varier.like(recipe)
        if roll < 0.7:
            return pick(self.kinds.examples(position.slot) or [recipe])
        if roll < 0.8:
            return pick([each.recipe for each in found if each.slot])
        return pick(usual_suspects(recipe, self.pool)) if roll < 0.93 else self.varier.anything()

    def _reshaped(self, recipe: Recipe) -> list[Recipe]:
        """With an argument or a step more or fewer, or in another order."""
        first, *rest = recipe.parts
        shapes = [rest[:at] + rest[at + 1 :] for at in range(len(rest))]
        if recipe.kind == "after":
            shapes += self._other_steps(name_of(first), rest)
        else:
            shapes += self._other_arguments(name_of(recipe), rest)
        return [with_parts(recipe, (first, *each)) for each in shapes]

    def _other_steps(self, subject: str, steps: list[Recipe]) -> list[list[Recipe]]:
        uses = self.uses.get(subject, [])
        waits = self.random.sample(self.pool.waits, min(len(self.pool.waits), 2))
        more = self.random.sample(uses, min(len(uses), 3))
        return [*(steps + [wait] for wait in waits), steps[::-1], *(steps + [use] for use in more)]

    def _other_arguments(self, callee: str, arguments: list[Recipe]) -> list[list[Recipe]]:
        placed = [each for each in arguments if each.kind != "keyword"]
        named = arguments[len(placed) :]
        taken = [each.value for each in named]
        shapes = [placed[::-1] + named]
        signature = self.sides.signatures.get(callee)
        for at, parameter in enumerate(signature.parameters.values() if signature else ()):
            if parameter.kind == Parameter.VAR_POSITIONAL:
                shapes += [
                    placed + [each] + named for each in (*placed[-1:], self.varier.like((placed or ANYTHING)[-1]))
                ]
            elif parameter.kind == Parameter.VAR_KEYWORD:
                shapes += [arguments + [each] for each in self._extra_keywords(taken)]
            elif not (parameter.kind in BY_PLACE and at < len(placed)) and parameter.name not in taken:
                for value in self._offers(callee, parameter):
                    by_place = at == len(placed) and parameter.kind in BY_PLACE and self.random.random() < 0.5
                    shapes.append(
                        placed + [value] + named if by_place else arguments + [keyword(parameter.name, value)]
                    )
        return shapes

    def _extra_keywords(self, taken: list[str]) -> list[Recipe]:
        names = [each for each in self.pool.texts[:4] + ["extra"] if each.isidentifier() and each not in taken]
        return [keyword(name, self.varier.anything()) for name in names]

    def _offers(self, callee: str, parameter: Parameter) -> list[Recipe]:
        examples = self.kinds.examples((callee, parameter.name))
        offers = self.random.sample(examples, min(len(examples), 3)) + EMPTIES[:5]
        if type(parameter.default) in SCALARS[1:]:
            return [
                *offers,
                literal(parameter.default),
                *(self.varier.like(literal(parameter.default)) for _ in range(3)),
            ]
        return offers if examples else [*offers, *self.random.sample(ANYTHING, 4), *self.pool.callbacks[-2:]]

    def follow_ups(self, recipe: Recipe, result: Any) -> list[Recipe]:
        """What a caller could go on to do with a returned function or object."""
        kind = type(result)
        home = self.sides.old.modules.get(kind.__module__)
        if isinstance(result, type) or not (home or callable(result)) or name_of(recipe).count("(") >= LONGEST_CHAIN:
            return [use for each, item in functions_in(result, recipe) for use in self.follow_ups(item, each)]
        uses = self.uses.get(name_of(recipe), [])
        steps = self.random.sample(uses, min(len(uses), 4))
        if callable(result):
            steps += [call(IT), call(IT, literal(1)), call(IT, literal(1), literal(2))][1 if uses else 0 :]
        own = [each for each in kind.__mro__ if each.__module__ in self.sides.old.modules]
        steps += uses_without_arguments(own)
        return [on(recipe, step) for step in steps]

    def continued(self, recipe: Recipe) -> Recipe | None:
        """A use of an object, then another on what it left."""
        path = receiver_path(recipe)
        if not path:
            return None
        receiver = recipe.parts[0].parts[0] if len(path) == 2 else recipe.parts[0]
        history = receiver.parts if receiver.kind == "after" else (receiver,)
        step = replace(recipe, path, IT)
        following = self.random.choice([step, *self.uses.get(name_of(receiver), [])])
        return on(Recipe("after", None, (*history, step)), following)


def throughout(recipe: Recipe, found: list[Position], old: Recipe, new: Recipe) -> Recipe:
    """With one item replaced wherever it stands, so that what was equal stays alike."""
    for position in found:
        if len(position.slot) > 2 and position.recipe == old:
            recipe = replace(recipe, position.path, new)
    return recipe


def on_subclass(recipe: Recipe) -> Recipe:
    """The same calls, from a subclass of the class that they start from."""
    if recipe.kind == "ref" and "." in recipe.value[1]:
        owner, _, name = recipe.value[1].rpartition(".")
        return attr(on_subclass(ref(recipe.value[0], owner)), name)
    if recipe.kind == "ref":
        return Recipe("subclass", None, (recipe,))
    if recipe.kind == "object" and recipe.parts[0].parts[0] == ref("copyreg", "__newobj__"):
        return replace(recipe, (0, 1), on_subclass(recipe.parts[0].parts[1]))
    leads_there = recipe.kind in ("call", "attr", "assign", "after")
    return replace(recipe, (0,), on_subclass(recipe.parts[0])) if leads_there else recipe


def receiver_path(recipe: Recipe) -> tuple | None:
    first = recipe.parts[0]
    path, receiver = ((0, 0), first.parts[0]) if recipe.kind == "call" and first.kind == "attr" else ((0,), first)
    return path if receiver.kind in ("call", "after", "object", "item", "it") else None


def on(receiver: Recipe, step: Recipe) -> Recipe:
    return replace(step, receiver_path(step) or (0,), receiver)
