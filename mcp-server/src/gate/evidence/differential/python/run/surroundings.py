"""Gives both sides the same clock and the same luck, and notes what they tell the outside."""

from __future__ import annotations

import io
import logging
import os
import random
import sys
import time
import warnings
from typing import Any, Callable

from ..shared.plan import Plan

START = 1_700_000_000.0
BETWEEN_SEEDS = 3_456_789.25
BETWEEN_CALLS = 0.25


class Output(io.StringIO):
    """It outlasts a call, since code may hold on to it."""

    def close(self) -> None:
        pass

    def take(self) -> str:
        text = self.getvalue()
        self.seek(0)
        self.truncate()
        return text


class Surroundings(logging.Handler):
    """Another `seed` gives another time of day and other luck. The clock moves only between calls and in sleep."""

    def __init__(self, plan: Plan) -> None:
        super().__init__()
        self.plan = plan
        self.seed = 0
        self.now = START
        self.events: list[str] = []
        self.streams = {"stdout": Output(), "stderr": Output()}
        self._luck = random.Random(0)
        self._used_luck = True

    def install(self) -> None:
        for name in ("time", "monotonic", "perf_counter"):
            setattr(time, name, lambda: self.now)
            setattr(time, f"{name}_ns", lambda: int(self.now * 1e9))
        time.sleep = self.sleep
        os.urandom = random._urandom = self.random_bytes
        random.Random.seed = self._seeded(random.Random.seed)
        warnings.simplefilter("ignore")
        warnings.warn = self.warn
        logging.root.addHandler(self)
        logging.root.setLevel(logging.DEBUG)
        sys.unraisablehook = lambda _: None
        self.reset()

    def reset(self) -> None:
        self.now = START + self.seed * BETWEEN_SEEDS
        self.events = []
        self._used_luck = False
        random.seed(self.seed)
        sys.stdin = io.StringIO()
        for name, stream in self.streams.items():
            stream.take()
            setattr(sys, name, stream)

    def random_bytes(self, count: int) -> bytes:
        if not self._used_luck:
            self._luck.seed(self.seed)
        self._used_luck = True
        return self._luck.randbytes(count)

    def tick(self) -> None:
        self.now += BETWEEN_CALLS

    def sleep(self, seconds: float) -> None:
        self.now += seconds
        self.events.append(f"slept {float(seconds)} s")

    def warn(self, message: Any, category: Any = None, stacklevel: int = 1, *_: Any, **__: Any) -> None:
        """Only the project's own warnings, and not a library's about how it is used."""
        if self.plan.is_source(sys._getframe(1).f_code.co_filename):
            kind = type(message) if isinstance(message, Warning) else category or UserWarning
            self.events.append(f"warned {kind.__name__}: {message}")

    def emit(self, record: logging.LogRecord) -> None:
        if self.plan.is_source(record.pathname):
            try:
                message = record.getMessage()
            except (TypeError, ValueError):
                message = str(record.msg)
            self.events.append(f"logged {record.levelname} {message!r}")

    def printed(self) -> list[str]:
        texts = ((name, stream.take()) for name, stream in self.streams.items())
        return [f"printed {text!r} to {name}" for name, text in texts if text]

    def _seeded(self, seed: Callable[..., None]) -> Callable[..., None]:
        return lambda generator, a=None, version=2: seed(generator, self.seed if a is None else a, version)
