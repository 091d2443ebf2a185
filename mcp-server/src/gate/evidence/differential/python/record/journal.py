"""What the recorder saw: written as it goes, since a test process may end without warning."""

from __future__ import annotations

import glob
import json
import os
import pickle
import sys
from collections import Counter
from itertools import islice
from os import write
from typing import Any, Iterator

from ..shared.plan import SCRATCH
from ..shared.recipes import Recipe, identity, name_of, size, walk

MOST_OF_A_CALLEE = {True: 150, False: 25}
MOST_IN_ALL = {True: 2000, False: 500}
LARGEST = 1500


class Journal:
    def __init__(self) -> None:
        flags = os.O_WRONLY | os.O_CREAT | os.O_APPEND | getattr(os, "O_BINARY", 0)
        self._file = os.open(os.path.join(SCRATCH, f"{os.getpid()}.journal"), flags)
        self._kept: set[Any] = set()
        self._counts: Counter = Counter()
        with open(os.path.join(SCRATCH, "interpreter.json"), "w", encoding="utf-8") as file:
            json.dump(sys.executable, file)

    def write(self, kind: str, entry: Any) -> None:
        write(self._file, pickle.dumps((kind, entry)))

    def keep(self, recipe: Recipe, reaches: bool) -> None:
        callee = (name_of(recipe), reaches)
        if self._counts[callee] >= MOST_OF_A_CALLEE[reaches] or self._counts[reaches] >= MOST_IN_ALL[reaches]:
            return
        key = (identity(recipe), reaches) if is_within(recipe, LARGEST) else None
        if key and key not in self._kept:
            self._kept.add(key)
            self._counts.update((callee, reaches))
            self.write("call", recipe)


def is_within(recipe: Recipe, most: int) -> bool:
    """Histories share their parts, so a recipe can be far larger than its memory."""
    return next(islice(walk(recipe), most, None), None) is None


def entries_in(path: str) -> Iterator[tuple[str, Any]]:
    """A journal's last entry may be cut short."""
    with open(path, "rb") as file:
        try:
            while True:
                yield pickle.load(file)
        except (EOFError, pickle.UnpicklingError):
            pass


class Recording:
    def __init__(self) -> None:
        self.entries: dict[str, list[Any]] = {"call": [], "ran": [], "module": [], "interrupted": []}
        for path in glob.glob(os.path.join(glob.escape(SCRATCH), "*.journal")):
            for kind, entry in entries_in(path):
                self.entries[kind].append(entry)
        distinct = {repr(identity(recipe)): recipe for recipe in self.entries["call"]}
        self.calls = [distinct[key] for key in sorted(distinct, key=lambda key: (size(distinct[key]), key))]
        self.ran = set(self.entries["ran"])
        self.interrupted = bool(self.entries["interrupted"])
        modules = sorted(self.entries["module"], key=lambda each: each[1] != "__main__")
        self.modules: dict[str, str] = {path: name for path, name, _ in modules}
        self.search_path = list(dict.fromkeys(folder for _, _, folders in modules for folder in folders))
