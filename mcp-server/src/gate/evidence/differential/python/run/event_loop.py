"""Runs a coroutine on a clock that jumps instead of waiting."""

from __future__ import annotations

import asyncio
import selectors
from typing import Any, Awaitable

from .sandbox import ENDLESS, State, stop
from .surroundings import Surroundings


class Impatient(selectors.SelectSelector):
    def __init__(self, surroundings: Surroundings) -> None:
        super().__init__()
        self.surroundings = surroundings

    def select(self, timeout: float | None = None) -> list:
        State.steps_left -= 1
        if State.steps_left < 0:
            stop(ENDLESS)
        if timeout is None:
            return super().select(None)
        if timeout > 0:
            self.surroundings.sleep(round(timeout, 6))
            # Rounding must not leave the clock just short of the timer.
            self.surroundings.now += 1e-6
        return []


def finish(awaitable: Awaitable[Any], surroundings: Surroundings) -> Any:
    async def wait() -> Any:
        return await awaitable

    loop = asyncio.SelectorEventLoop(Impatient(surroundings))
    try:
        return loop.run_until_complete(wait())
    finally:
        loop.close()
