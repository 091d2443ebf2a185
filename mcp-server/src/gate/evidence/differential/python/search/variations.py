"""Other values to try in the place of one: the usual suspects, and random ones of its kind."""

from __future__ import annotations

from inspect import CO_COROUTINE
from random import Random
from typing import Any

from ..run.definitions import code_of
from ..shared.recipes import SEQUENCES, Recipe, literal, pair, plain, with_parts
from .kinds import kind_of
from .pool import ANYTHING, EMPTIES, ODD_FLOATS, ODD_TEXTS, Pool

LARGEST_COUNT = 100_000
MOST_BITS = 256
NEAREST = 8


def is_async(callback: Recipe) -> bool:
    if callback.kind == "function":
        return bool(code_of(callback.value.code).co_flags & CO_COROUTINE)
    if callback.kind == "stub":
        return callback.value == "is async" or any(map(is_async, callback.parts))
    return callback.kind == "mock" and bool(callback.value)


def usual_suspects(recipe: Recipe, pool: Pool) -> list[Recipe]:
    kind, value, parts = kind_of(recipe), recipe.value, recipe.parts
    found: list[Recipe] = []
    if kind == "bool":
        found = [literal(not value)]
    elif kind in ("int", "float"):
        near = [each + step for each in (pool.integers + pool.floats)[:NEAREST] for step in (0, 1, -1)]
        numbers = [1, -1, 2, value + 1, value - 1, -value, *near, *(ODD_FLOATS if kind == "float" else ())]
        found = [literal(float(each) if kind == "float" else each) for each in numbers]
    elif kind == "str":
        texts = [value.upper(), value.lower(), value[:1], value[1:], value[:-1], value * 2, f" {value} ", f"{value}\n"]
        texts += [text for each in pool.texts[:NEAREST] for text in (each, each.swapcase(), each + value, value + each)]
        found = [*map(literal, texts)]
    elif kind == "bytes":
        found = [*map(literal, [b"", value[:1], value[:-1], value.upper(), *pool.bytes[:NEAREST]])]
    elif kind in SEQUENCES or kind == "dict":
        shapes = [(), parts[:1], parts[:2], parts[1:], parts[:-1], parts[::-1], parts + parts[:1], parts + parts]
        found = [with_parts(recipe, each) for each in shapes]
        if kind != "dict":
            found += [Recipe(other, None, parts) for other in ("list", "tuple", "iter", "set")]
            found += [with_parts(recipe, each) for odd in EMPTIES[:2] for each in ((odd, *parts), (*parts, odd))]
    elif kind == "callable":
        callbacks = [Recipe("stub", "is async", (each,)) if is_async(recipe) else each for each in pool.callbacks]
        found = [*callbacks, *(Recipe("stub", does, (recipe,)) for does in ("wraps", "fails later"))]
    elif kind == "NoneType":
        found = [*ANYTHING[:6], *pool.callbacks[-2:], *pool.constants[:NEAREST]]
    elif recipe.kind == "object":
        found = [plain([1, 2, 3])] if kind in ("range", "generator") else []
    return [*EMPTIES, *found, *pool.tolerance.relatives]


class Varier:
    def __init__(self, pool: Pool, random: Random) -> None:
        self.pool, self.random = pool, random
        self.large_numbers = True

    def anything(self) -> Recipe:
        pick, pool = self.random.choice, self.pool
        if self.random.random() < 0.1:
            return plain(pick(pool.odd["structures"]))
        return pick(pick([EMPTIES, ANYTHING, ANYTHING, pool.constants or ANYTHING, pool.callbacks]))

    def like(self, recipe: Recipe) -> Recipe:
        kind = kind_of(recipe)
        if kind == "int":
            return literal(self._integer(recipe.value))
        if kind == "float":
            pick, pool = self.random.choice, self.pool
            numbers = [ODD_FLOATS, pool.odd["floats"], pool.floats or ODD_FLOATS, [recipe.value * pick((0.5, 10, -1))]]
            return literal(float(pick(pick(numbers + [[self._integer(1) + pick((0, 0.5, -0.05, -0.001))]] * 2))))
        if kind == "str":
            return literal(self._text(recipe.value))
        if kind == "bytes":
            return literal(self._text(recipe.value.decode("latin-1")).encode("latin-1", "replace"))
        if kind in SEQUENCES or kind == "dict":
            return with_parts(recipe, self._items(recipe))
        suspects = usual_suspects(recipe, self.pool)
        return self.random.choice(suspects[len(EMPTIES) :] or suspects)

    def _integer(self, value: int) -> int:
        pick, pool = self.random.choice, self.pool
        constant = pick(pool.integers or [1])
        options = [
            self.random.randint(-3, 12),
            self.random.randint(0, 4),
            value + pick((1, -1)),
            constant + pick((0, 1, -1)),
        ]
        if self.random.random() < 0.3:
            options = [-value, value * 2, value + constant, constant * pick(pool.integers or [2]) + pick((0, -1))]
            options += [
                pick(pool.odd["integers"]),
                10 ** self.random.randint(1, 6) - pick((0, 1)),
                self.random.randint(0, 130),
            ]
        number = pick(options)
        return number if self.large_numbers or abs(number) <= LARGEST_COUNT else number % 100

    def _text(self, text: str) -> str:
        pick, pool = self.random.choice, self.pool
        piece = pick(
            pick([pool.texts or ODD_TEXTS, pool.texts or ODD_TEXTS, ODD_TEXTS, ODD_TEXTS, pool.odd["strings"]])
        )
        if pool.bytes and self.random.random() < 0.3:
            piece = pick(pool.bytes).decode("latin-1")
        start = self.random.randint(0, len(text))
        end = min(len(text), start + pick((1, 1, 2, 5, len(text))))
        head, middle, tail = text[:start], text[start:end], text[end:]
        middles = [piece + middle, piece, piece * 2 + middle, "", middle * 2, middle.swapcase(), middle[::-1]]
        wholes = [piece, piece + text, text + piece, piece + text + piece, middle, text.swapcase(), text.title()]
        return pick([head + each + tail for each in middles] + wholes)

    def _items(self, recipe: Recipe) -> list[Recipe]:
        items, pick = list(recipe.parts), self.random.choice
        at = self.random.randint(0, len(items))
        way = self.random.randrange(7) if items else 0
        if way <= 1:
            return [*items[:at], self._item(recipe), *items[at:]]
        if way == 2:
            return [self._item(recipe) for _ in range(self.random.randint(1, 7))]
        if way == 3:
            return self.random.sample(items, len(items))
        if way == 4:
            return [*items[:at], pick(items), *items[at:]]
        return pick([items[:at], items[at:], items[: max(at - 1, 0)] + items[at:]])

    def _item(self, collection: Recipe) -> Recipe:
        if not collection.parts:
            key = literal(self.random.choice([*self.pool.texts[:NEAREST], "a", 1]))
            return pair(key, self.anything()) if collection.kind == "dict" else self.anything()
        model = self.random.choice(collection.parts)
        if model.kind == "pair":
            return pair(self.like(model.parts[0]), self.like(model.parts[1]))
        return self.like(model) if self.random.random() < 0.7 else model

    def towards(self, recipe: Recipe, seen: Any, wanted: Any) -> Recipe | None:
        """Where the code compared `seen` with `wanted`, and this value or its length was `seen`."""
        if any(type(each) is int and each.bit_length() > MOST_BITS for each in (seen, wanted)):
            return None
        if type(wanted) is int:
            wanted += self.random.choice((0, 0, 1, -1))
        if recipe.kind == "literal" and type(recipe.value) is type(seen):
            if recipe.value == seen:
                return literal(wanted) if type(wanted) in (int, float, str, bytes) else None
            if type(seen) is type(wanted) and isinstance(seen, (str, bytes)) and seen and seen in recipe.value:
                return literal(recipe.value.replace(seen, wanted, 1))
            if type(seen) is type(wanted) is int and self.random.random() < 0.3:
                return literal(recipe.value + wanted - seen)
        return self._resized(recipe, seen, wanted)

    def _resized(self, recipe: Recipe, seen: Any, wanted: Any) -> Recipe | None:
        """A text or a collection of length `seen`, cut or filled to length `wanted`."""
        if type(seen) is not int or type(wanted) is not int or not 0 <= wanted <= 300:
            return None
        if kind_of(recipe) == "str" and len(recipe.value) == seen:
            return literal(((recipe.value or "a") * wanted)[:wanted])
        if (recipe.kind in SEQUENCES or recipe.kind == "dict") and len(recipe.parts) == seen:
            return with_parts(recipe, [*recipe.parts, *(self._item(recipe) for _ in range(wanted - seen))][:wanted])
        return None
