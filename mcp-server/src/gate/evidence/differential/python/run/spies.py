"""Arguments that notice how they are used."""

from __future__ import annotations

import functools
import inspect
from typing import Any, Callable, Iterator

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

    return callback


def spy(function: Any, number: int, on_call: Callable[..., None]) -> Callable[..., Any]:
    def watched(*arguments: Any, **keywords: Any) -> Any:
        on_call(number, arguments, keywords)
        return function(*arguments, **keywords)

    async def awaited(*arguments: Any, **keywords: Any) -> Any:
        return await watched(*arguments, **keywords)

    is_async = function.__code__.co_flags & inspect.CO_COROUTINE
    return functools.update_wrapper(awaited if is_async else watched, function)
