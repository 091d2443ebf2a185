"""Watches the tests from inside, and writes down the calls that lead to the change.

It is a profiler, so no function is wrapped and no argument is replaced.
"""

from __future__ import annotations

import atexit
import enum
import inspect
import os
import sys
import threading
from types import FrameType, FunctionType, GeneratorType, ModuleType
from typing import Any

from ..shared.changes import FileChange, names_near
from ..shared.plan import Plan
from ..shared.recipes import IT, Recipe, call, functions_in, is_private, name_of, with_parts
from .capture import Capture
from .journal import Journal
from .origins import Origin, Origins
from .patches import patches
from .sites import Site


class Activation:
    """A call that has not yet returned. `step` is what it adds to the history of `origin`."""

    def __init__(self, site: Site, recipe: Recipe, origin: Origin | None = None, step: Recipe | None = None) -> None:
        self.site, self.recipe, self.origin, self.step = site, recipe, origin, step
        self.touched = False


def public_attributes(value: Any) -> dict[str, Any]:
    return {name: each for name, each in getattr(value, "__dict__", {}).items() if not name.startswith("_")}


class Recorder:
    def __init__(self) -> None:
        self.plan = Plan()
        self.changes = [FileChange(self.plan, path) for path in self.plan.changed_paths]
        self.near = names_near(self.changes)
        self.journal = Journal()
        self.origins = Origins()
        self.modules: list[ModuleType] = []
        self.sites: dict[int, Site] = {}
        self.active: dict[int, Activation] = {}

    def start(self) -> None:
        sources: dict[str, bool] = {}

        def on_event(frame: FrameType, event: str, result: Any) -> None:
            if event != "call" and event != "return":
                return
            filename = frame.f_code.co_filename
            if sources.get(filename) is False:
                return
            try:
                if filename not in sources:
                    sources[filename] = self.plan.is_source(filename)
                if sources[filename] and event == "call":
                    self.enter(frame)
                elif id(frame) in self.active:
                    self.leave(self.active.pop(id(frame)), result)
            except Exception:  # A call that cannot be read must not fail the test that made it.
                pass

        atexit.register(lambda: sys.getprofile() is on_event or self.journal.write("interrupted", None))
        threading.setprofile(on_event)
        sys.setprofile(on_event)

    def note_module(self, scope: dict[str, Any]) -> None:
        module = sys.modules.get(scope.get("__name__", ""))
        if module and module not in self.modules:
            self.modules.append(module)
            path = self.plan.path_of(scope.get("__file__"))
            self.journal.write("module", (path, module.__name__, list(map(os.path.abspath, sys.path))))

    def enter(self, frame: FrameType) -> None:
        code = frame.f_code
        if not code.co_flags & inspect.CO_OPTIMIZED:
            return
        site = self.sites.get(id(code))
        if not site:
            self.note_module(frame.f_globals)
            site = self.sites[id(code)] = Site(frame, self.plan, self.changes, self.near)
            for number in site.targets:
                self.journal.write("ran", number)
        if site.is_resumed(frame) or not site.is_sampled():
            return
        capture = Capture(self.plan, self.origins, self.modules)
        try:
            activation = self.read_call(site, frame, capture)
            if activation:
                self.active[id(frame)] = activation
                activation.touched = capture.touched
                if site.near or capture.touched:
                    self.journal.keep(activation.recipe, reaches=False)
        finally:
            if site.targets:
                self.keep_callers(frame, patches(frame, site.receiver(frame), capture))

    def keep_callers(self, frame: FrameType | None, patched: tuple[Recipe, ...]) -> None:
        while frame:
            activation = self.active.get(id(frame))
            if activation:
                activation.touched = activation.site.near = True
                recipe = activation.recipe
                parts = recipe.parts + patched if recipe.kind == "call" else recipe.parts
                self.journal.keep(with_parts(recipe, parts), reaches=True)
            frame = frame.f_back

    def read_call(self, site: Site, frame: FrameType, capture: Capture) -> Activation | None:
        receiver = site.receiver(frame)
        origin = self.origins.of_closure(frame) if site.is_closure else self.origins.of(receiver)
        if site.is_closure and not origin:
            return None
        arguments = site.arguments(frame, capture, origin.held() if origin and site.is_closure else site.function)
        if site.code.co_name == "__new__":
            return Activation(site, call(capture(frame.f_locals[site.code.co_varnames[0]]), *arguments))
        if site.code.co_name == "__init__" and site.is_method:
            if origin or inspect.unwrap(type(receiver).__init__).__code__ is not site.code:
                return None
            recipe = call(capture(type(receiver)), *arguments)
            origin = self.origins.add(receiver, recipe)
            origin.busy = True
            return Activation(site, recipe, origin)
        if not origin:
            recipe = site.use_of(capture(receiver), arguments) if site.is_method else site.by_name(arguments)
            return Activation(site, recipe)
        capture.touched |= origin.touched
        if origin.busy:
            return Activation(site, site.use_of(origin.recipe, arguments))
        for name, value in public_attributes(receiver).items():
            if origin.attributes.get(name) != id(value):
                origin.add_step(Recipe("assign", name, (IT, capture(value))))
        origin.busy = True
        return Activation(site, site.use_of(origin.recipe, arguments), origin, site.use_of(IT, arguments))

    def leave(self, activation: Activation, result: Any) -> None:
        origin = activation.origin
        if origin:
            origin.busy = False
            origin.touched |= activation.touched
            origin.attributes = {name: id(each) for name, each in public_attributes(origin.held()).items()}
            if activation.step and activation.step.kind != "attr":
                origin.add_step(activation.step)
        if activation.site.is_resumable:
            return
        for value, recipe in [(result, activation.recipe), *functions_in(result, activation.recipe)]:
            if self.comes_from(activation, value):
                made = self.origins.add(value, recipe, activation.touched)
                made.attributes = {name: id(each) for name, each in public_attributes(value).items()}

    def comes_from(self, activation: Activation, result: Any) -> bool:
        """Whether this call is the best way to make its result again."""
        kind = type(result)
        known = self.origins.of(result)
        if known:
            return not is_private(activation.site.name) and is_private(name_of(known.made_by))
        if kind is FunctionType:
            return self.plan.is_source(result.__code__.co_filename)
        home = getattr(sys.modules.get(kind.__module__), "__file__", None)
        return kind is GeneratorType or (self.plan.is_source(home) and not isinstance(result, enum.Enum))


RECORDER = Recorder()
RECORDER.start()


def watch(scope: dict[str, Any]) -> None:
    """Each changed file calls this first of all."""
    RECORDER.note_module(scope)
