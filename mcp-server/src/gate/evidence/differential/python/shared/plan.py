"""What the engine asks for, read from `plan.json` beside this package."""

from __future__ import annotations

import json
import os
import re
from typing import NamedTuple

SCRATCH = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
SIDES = ("before", "after")
INSTALLED = re.compile(r"[\\/](site-packages|dist-packages|node_modules|\.venv|\.tox)[\\/]")
TEST_FILE = re.compile(r"(^|/)(tests?/|(test_[^/]*|[^/]*_tests?|tests?|conftest)\.py$)")


class Target(NamedTuple):
    """A changed function, or the top level of a file. `lines` has its first and last on each side."""

    number: int
    path: str
    name: str
    top_level: bool
    lines: dict


class Plan:
    def __init__(self) -> None:
        with open(os.path.join(SCRATCH, "plan.json"), encoding="utf-8") as file:
            data = json.load(file)
        self.root: str = os.path.realpath(data["root"])
        self.texts: dict[str, dict[str, str | None]] = {
            path: {side: text and text.removeprefix("\ufeff") for side, text in sides.items()}
            for path, sides in data["texts"].items()
        }
        self.odd_values: dict[str, list] = data["oddValues"]
        self.targets = [
            Target(number, each["path"], each["name"], each["topLevel"], each["lines"])
            for number, each in enumerate(data["targets"])
        ]
        self.changed_paths = list(dict.fromkeys(target.path for target in self.targets))
        self._paths: dict[str, str | None] = {}

    def path_of(self, filename: str | None) -> str | None:
        """From the root, for the project's own files, tests included."""
        if not isinstance(filename, str) or filename.startswith("<"):
            return None
        if filename not in self._paths:
            real = os.path.realpath(filename)
            inside = real.startswith(self.root + os.sep) and not INSTALLED.search(real[len(self.root) :])
            self._paths[filename] = real[len(self.root) + 1 :].replace(os.sep, "/") if inside else None
        return self._paths[filename]

    def is_test(self, filename: str | None) -> bool:
        path = self.path_of(filename)
        return path is not None and path not in self.changed_paths and bool(TEST_FILE.search(path))

    def is_source(self, filename: str | None) -> bool:
        return self.path_of(filename) is not None and not self.is_test(filename)

    def target_at(self, path: str, side: str, line: int) -> Target | None:
        found = None
        for target in self.targets:
            lines = target.lines.get(side)
            if target.path == path and target.top_level:
                found = target
            elif target.path == path and lines and lines[0] <= line <= lines[1]:
                return target
        return found
