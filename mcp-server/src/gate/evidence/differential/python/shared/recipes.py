"""An input is a recipe: a tree that says how to make it, so that each side can make its own.

kind                               value            parts
literal                            the value
list, tuple, set, frozenset, iter                   items
dict                                                pairs, each of a key and a value
ref                                (module, name)
subclass                                            its base
attr, assign, member               name             owner, or enum; for assign, the new value too
item                               its key          a returned collection
call                                                callee, then arguments and keywords
keyword                            name             its value
after                                               an object, then the steps taken on `it`
function, class                    Source           keywords for what it refers to
cycle                              the key of an enclosing function or class
object                             its type's name  a call, then keywords and state, items or pairs
stub                               what it does     what it returns or raises, or the callback that it wraps
mock                               is it async      keywords for what the tests set on it
opaque                             its type's name
"""

from __future__ import annotations

from itertools import islice
from types import FunctionType
from typing import Any, Iterator, NamedTuple


class Recipe(NamedTuple):
    kind: str
    value: Any = None
    parts: tuple = ()


class Source(NamedTuple):
    """A function or class of the tests. `key` tells it from others, and `text` is for people."""

    key: str
    name: str
    module: str
    text: str
    code: bytes = b""


SEQUENCES = ("list", "tuple", "iter", "set", "frozenset")
SCALARS = (type(None), bool, int, float, complex, str, bytes, type(...))
IT = Recipe("it")
# A keyword that starts so is no argument. Its value stands in for `module:name` during the call.
PATCH = "@"
MOST_TAKEN_OUT = 8


def literal(value: Any) -> Recipe:
    return Recipe("literal", value)


def ref(module: str, name: str = "") -> Recipe:
    return Recipe("ref", (module, name))


def attr(owner: Recipe, name: str) -> Recipe:
    return Recipe("attr", name, (owner,))


def call(callee: Recipe, *arguments: Recipe) -> Recipe:
    return Recipe("call", None, (callee, *arguments))


def functions_in(container: Any, made_by: Recipe) -> list[tuple[Any, Recipe]]:
    """The functions in a returned tuple, list or dict, each with the recipe that takes it out."""
    if type(container) not in (tuple, list, dict):
        return []
    items = islice(container.items() if type(container) is dict else enumerate(container), MOST_TAKEN_OUT)
    found = ((key, each) for key, each in items if type(each) is FunctionType and type(key) in SCALARS)
    return [(each, Recipe("item", key, (made_by,))) for key, each in found]


def keyword(name: str, value: Recipe) -> Recipe:
    return Recipe("keyword", name, (value,))


def is_patch(recipe: Recipe) -> bool:
    return recipe.kind == "keyword" and recipe.value.startswith(PATCH)


def pair(key: Recipe, value: Recipe) -> Recipe:
    return Recipe("pair", None, (key, value))


def with_parts(recipe: Recipe, parts: Any) -> Recipe:
    return Recipe(recipe.kind, recipe.value, tuple(parts))


def plain(value: Any) -> Recipe:
    """The recipe of plain data."""
    if isinstance(value, dict):
        return Recipe("dict", None, tuple(pair(plain(key), plain(item)) for key, item in value.items()))
    if isinstance(value, (list, tuple, set, frozenset)):
        return Recipe(type(value).__name__, None, tuple(map(plain, value)))
    return literal(value)


def walk(recipe: Recipe) -> Iterator[Recipe]:
    pending = [recipe]
    while pending:
        each = pending.pop()
        yield each
        pending.extend(each.parts)


def size(recipe: Recipe) -> int:
    if recipe.kind in ("function", "class"):
        return 2
    if isinstance(recipe.value, (str, bytes)) and recipe.kind == "literal":
        return 1 + len(recipe.value) // 8
    return 1 + sum(map(size, recipe.parts))


def identity(recipe: Recipe) -> Any:
    """Unlike the recipe itself, this tells 0 from False."""
    if recipe.kind == "literal":
        return repr(recipe.value)
    return (recipe.kind, recipe.value, *map(identity, recipe.parts))


def replace(recipe: Recipe, path: tuple[int, ...], new: Recipe) -> Recipe:
    if not path:
        return new
    at, parts = path[0], recipe.parts
    return with_parts(recipe, (*parts[:at], replace(parts[at], path[1:], new), *parts[at + 1 :]))


def name_of(recipe: Recipe) -> str:
    """What is called, whatever it is given: `Parser().read`."""
    if recipe.kind == "ref":
        return recipe.value[1]
    if recipe.kind in ("attr", "assign"):
        return f"{name_of(recipe.parts[0])}.{recipe.value}"
    if recipe.kind == "call":
        return f"{name_of(recipe.parts[0])}()"
    if recipe.kind == "item":
        return f"{name_of(recipe.parts[0])}[{recipe.value!r}]"
    if recipe.kind in ("after", "subclass"):
        return name_of(recipe.parts[0])
    if recipe.kind == "object":
        return f"{recipe.value}()"
    return recipe.value.name if recipe.kind in ("function", "class") else recipe.kind


def is_private(name: str) -> bool:
    return any(part.startswith("_") and not part.endswith("__") for part in name.split("."))
