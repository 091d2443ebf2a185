"""Arguments that notice how they are used."""

from __future__ import annotations

import functools
import inspect
from typing import Any, Callable, Iterator

from ..shared.recipes import SCALARS
from .sandbox import ENDLESS, State, stop

MOST_PULLED = 5000


class Counted:
    """An iterator that knows how far it was taken."""

    def __init__(self, iterator: Iterator[Any]) -> None:
        self._iterator = iterator
        self.taken = 0

    def __iter__(self) -> Counted:
        return self

    def __next__(self) -> Any:
        if self.taken > MOST_PULLED or State.stopped:
            stop(ENDLESS)
        item = next(self._iterator)
        self.taken += 1
        return item


class Opaque:
    """Stands for a value that could not be recorded. It may be passed along, but not used."""

    def _use(self, *_: Any, **__: Any) -> Any:
        stop("need a value that cannot be made again")

    __getattr__ = __call__ = __iter__ = __len__ = __getitem__ = __bool__ = __enter__ = _use


class StandIn:
    """For a mock of the tests. It has every member, and reports each call by its path."""

    def __init__(self, on_call: Callable[..., None], is_async: bool, members: dict[str, Any]) -> None:
        vars(self).update(members, _on_call=on_call, _is_async=is_async)

    def __getattr__(self, name: str) -> StandIn:
        if name.startswith("_"):
            raise AttributeError(name)
        member = StandIn(lambda *call, path="": self._on_call(*call, path=f".{name}{path}"), self._is_async, {})
        return vars(self).setdefault(name, member)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        self._on_call(arguments, keywords)

        def answer() -> Any:
            effect = vars(self).get("side_effect")
            if isinstance(effect, BaseException) or isinstance(effect, type) and issubclass(effect, BaseException):
                raise effect
            if effect is None:
                return self.return_value
            item = next(effect) if isinstance(effect, Counted) else effect(*arguments, **keywords)
            if isinstance(item, BaseException):
                raise item
            return item

        async def awaited() -> Any:
            self._on_call((), {}, path=", awaited,")
            return answer()

        return awaited() if self._is_async else answer()

    def __repr__(self) -> str:
        given = {name: each for name, each in vars(self).items() if name[0] != "_" and type(each) in SCALARS}
        return f"<mock {given}>" if given else "<mock>"


def stub(does: str, given: Any = None) -> Callable[..., Any]:
    calls = 0

    def callback(*arguments: Any, **keywords: Any) -> Any:
        nonlocal calls
        calls += 1
        if does == "raises":
            raise given("from the callback")
        if does == "fails later":
            if calls > 1:
                raise ValueError("from the callback")
            return given(*arguments, **keywords)
        if does == "wraps":
            return given(*arguments, **keywords)
        if does == "echoes":
            return arguments[0] if arguments else None
        return (arguments, keywords) if does == "collects" else given

    async def awaited(*arguments: Any, **keywords: Any) -> Any:
        return given(*arguments, **keywords)

    return awaited if does == "is async" else callback


def spy(function: Any, number: int, on_call: Callable[..., None]) -> Callable[..., Any]:
    def watched(*arguments: Any, **keywords: Any) -> Any:
        on_call(number, arguments, keywords)
        return function(*arguments, **keywords)

    async def awaited(*arguments: Any, **keywords: Any) -> Any:
        return await watched(*arguments, **keywords)

    is_async = function.__code__.co_flags & inspect.CO_COROUTINE
    return functools.update_wrapper(awaited if is_async else watched, function)
