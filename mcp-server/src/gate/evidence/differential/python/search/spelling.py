"""A recipe as the Python that a person would type."""

from __future__ import annotations

from ..shared.recipes import PATCH, Recipe, is_patch, with_parts

STUBS = {
    "returns": "lambda *_: {}",
    "raises": "<a callback that raises {}>",
    "fails later": "<{}, raising ValueError from its second call>",
    "wraps": "{}",
    "is async": "async {}",
    "echoes": "lambda x, *_: x",
    "collects": "lambda *args, **kwargs: (args, kwargs)",
}
FORMS = {"list": "[{}]", "tuple": "({})", "iter": "iter([{}])", "set": "{{{}}}", "dict": "{{{}}}", "mock": "Mock({})"}


def spell(recipe: Recipe) -> str:
    kind, value = recipe.kind, recipe.value
    if kind in ("function", "class"):
        return value.text
    patches = [each for each in recipe.parts if is_patch(each)]
    if patches:
        bare = with_parts(recipe, (each for each in recipe.parts if not is_patch(each)))
        told = (f"{each.value.removeprefix(PATCH).replace(':', '.')} as {spell(each.parts[0])}" for each in patches)
        return f"{spell(bare)} with {' and '.join(told)}"
    parts = [spell(each) for each in recipe.parts]
    if kind == "literal":
        return f"float('{value}')" if repr(value) in ("nan", "inf", "-inf") else repr(value)
    if kind == "frozenset" or (kind == "set" and not parts):
        return f"{kind}([{', '.join(parts)}])"
    if kind in FORMS:
        return FORMS[kind].format(", ".join(parts) + ("," if kind == "tuple" and len(parts) == 1 else ""))
    if kind == "ref":
        return value[1] or value[0]
    if kind == "call":
        return f"{parts[0]}({', '.join(parts[1:])})"
    if kind == "item":
        return f"{parts[0]}[{value!r}]"
    if kind == "after":
        return f"(it := {'; '.join(parts)}; it)" if parts[1:] else parts[0]
    if kind == "object":
        is_bare = recipe.parts[0].parts[0].value in (("copyreg", "__newobj__"), ("copyreg", "_reconstructor"))
        prefix = "Sub" if is_bare and recipe.parts[0].parts[1].kind == "subclass" else ""
        return f"{prefix}{value}({', '.join(parts[1:])})" if is_bare or parts[1:] else parts[0]
    if kind == "stub":
        return STUBS[value].format(*parts)
    forms = {"pair": "{1}: {2}", "keyword": "{0}={1}", "attr": "{1}.{0}", "member": "{1}.{0}", "it": "it"}
    rarer = {"assign": "{1}.{0} = {2}", "opaque": "<{0}>", "cycle": "…", "subclass": "Sub{1}"}
    return {**forms, **rarer}.get(kind, "{1}").format(value, *parts)
