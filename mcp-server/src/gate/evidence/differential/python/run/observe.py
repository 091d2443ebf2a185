"""Runs one input in one world, and says all that a caller could have seen."""

from __future__ import annotations

import dis
from types import AsyncGeneratorType, CoroutineType
from typing import Any, Callable

from ..shared.recipes import Recipe, name_of
from . import spies
from .build import Builder
from .describe import Describer, safely, scrub
from .generators import puller
from .sandbox import EFFECTS, ENDLESS, SLOW, State, Stop, set_timers, stop
from .surroundings import Surroundings
from .trace import TRACE
from .worlds import World

STEPS = 20_000
MOST_YIELDED = 40
MOST_EVENTS = 200
RAISE = dis.opmap["RAISE_VARARGS"]


class Outcome:
    """`facts` are compared, by topic. `accident` names an error that nobody raised on purpose.

    It `stumbled` if a step in the history of one of its objects raised. `stopped_in` numbers the targets
    that were under way when it was kept from an effect.
    """

    def __init__(self) -> None:
        self.facts: dict[str, str] = {}
        self.hidden: dict[str, str] = {}
        self.error: str | None = None
        self.accident: str | None = None
        self.refused_arguments = self.stumbled = self.has_cause = False
        self.tested_none = self.tripped_on_none = False
        self.stopped: str | None = None
        self.stopped_in: set[int] = set()
        self.result: Any = None
        self.steps = 0
        self.marks: set[Any] = set()
        self.compared: dict[int, tuple[Any, Any]] = {}
        self.swapped: list[tuple[int, str]] = []


class Observation:
    def __init__(self, world: World, surroundings: Surroundings, on_callee: Callable[[Recipe, Any], None]) -> None:
        self.world, self.plan, self.surroundings = world, world.plan, surroundings
        self.outcome = Outcome()
        self.builder = Builder(self._note_callback, on_callee, surroundings.tick)
        self.describe = Describer(self.plan, {}, self._run_out)
        self._progress: list[str] = []

    def run(self, recipe: Recipe, steps: int = STEPS) -> Outcome:
        outcome = self.outcome
        self.surroundings.reset()
        TRACE.reset()
        State.stopped, State.steps_left = None, steps
        with self.world, self.builder.patches:
            try:
                try:
                    set_timers(True)
                    self._observe(recipe)
                finally:
                    set_timers(False)
            except (Stop, MemoryError):
                State.stopped = State.stopped or SLOW
            except Exception:
                State.stopped = State.stopped or "give a value that cannot be read"
        outcome.stopped, outcome.steps = State.stopped, steps - State.steps_left
        for filename, line in State.stopped_in if State.stopped in EFFECTS else ():
            target = self.plan.target_at(self.plan.path_of(filename) or "", self.world.side, line or 0)
            outcome.stopped_in.update([target.number] if target else [])
        outcome.stumbled, outcome.tested_none = self.builder.stumbled, TRACE.met_none
        outcome.marks, outcome.compared, outcome.swapped = TRACE.marks, TRACE.compared, TRACE.swapped
        TRACE.reset()
        return outcome

    def _observe(self, recipe: Recipe) -> None:
        facts, values = self.outcome.facts, []
        try:
            act, values = self.builder.prepare(recipe)
            self.outcome.result = result = act()
        except BaseException as error:
            facts["result"] = self._raised(error)
        else:
            self._note_progress("on return")
            if name_of(recipe).endswith(".__hash__()"):
                # It depends on addresses, so two equal objects need not agree across worlds.
                result = type(result)
            labels = self.describe.labels
            labels.update(dict.fromkeys(self.world.last_results, " (the same that the last call gave)"))
            labels.update({key: f" (given as #{at + 1})" for at, key in enumerate(self.builder.given)})
            labels.update({id(each): " (itself)" for name, each in values if name == "the object"})
            facts["result"] = f"returned {self.describe(result)}"
            self.world.last_results = self.describe.mutables
        self._note_progress("in the end")
        afterwards = Describer(self.plan, {})
        for name, value in values:
            facts[name] = f"left {name} as {afterwards(value)}"
        self.outcome.hidden = {**afterwards.hidden, **self.describe.hidden}
        facts["events"] = ", then ".join(self.surroundings.events[:MOST_EVENTS]) or "made no such call"
        facts["output"] = scrub(" and ".join(self.surroundings.printed())) or "printed nothing"
        facts["progress"] = "; ".join(self._progress)

    def _note_callback(self, number: int, arguments: tuple, keywords: dict, path: str = "") -> None:
        State.steps_left -= 1
        if State.steps_left < 0:
            stop(ENDLESS)
        if len(self.surroundings.events) < MOST_EVENTS:
            show = Describer(self.plan, {})
            given = [*map(show, arguments), *(f"{name}={show(each)}" for name, each in sorted(keywords.items()))]
            self.surroundings.events.append(f"called callback {number}{path} with ({', '.join(given)})")

    def _note_progress(self, when: str) -> None:
        """How lazy it is: what it had done by each moment at which the caller has control."""
        taken = [f"taken {each.taken} from iterator {at + 1}" for at, each in enumerate(self.builder.iterators)]
        self._progress.append(f"{when} had {' and '.join(taken + [f'made {len(self.surroundings.events)} calls'])}")

    def _raised(self, error: BaseException) -> str:
        if isinstance(error, (Stop, MemoryError)):
            raise error
        last, entered = error.__traceback__, False
        while last.tb_next:
            last = last.tb_next
            entered = entered or self.plan.path_of(last.tb_frame.f_code.co_filename) is not None
        code, name = last.tb_frame.f_code, type(error).__name__
        is_own = self.plan.path_of(code.co_filename) is not None or code.co_filename == spies.__file__
        self.outcome.error = self.outcome.error or name
        if isinstance(error, SystemExit) or (is_own and code.co_code[last.tb_lasti] == RAISE):
            self.outcome.has_cause = error.__cause__ is not None
            fields = {key: each for key, each in vars(error).items() if not key.startswith("_")}
            return f"raised {name}: {scrub(safely(str, error))}{' with ' + self.describe(fields) if fields else ''}"
        # The interpreter's wording is not the project's behaviour.
        self.outcome.accident = self.outcome.accident or name
        self.outcome.refused_arguments = name == "TypeError" and not entered and "argument" in str(error)
        self.outcome.tripped_on_none = "'NoneType'" in safely(str, error)
        return f"raised {name}"

    def _run_out(self, value: Any) -> str | None:
        kind = type(value)
        if kind is CoroutineType:
            return f"<coroutine that {self._attempt(lambda: self._await(value))}>"
        if kind is AsyncGeneratorType:
            return f"<async iterator of {self._drain(lambda: self._await(value.__anext__()))}>"
        if hasattr(kind, "__next__"):
            return f"<iterator of {self._drain(puller(value))}>"
        if kind.__name__ == "_GeneratorContextManager":
            again = value._recreate_cm()
            return f"<context that {self._enter(value, None)}; around an error it {self._enter(again, ValueError())}>"
        return None

    def _enter(self, context: Any, error: Exception | None) -> str:
        entered = self._attempt(context.__enter__)
        self._note_progress("inside the block")
        return f"{entered}, then {self._attempt(lambda: bool(context.__exit__(error and type(error), error, None)))}"

    def _await(self, awaitable: Any) -> Any:
        from .event_loop import finish

        return finish(awaitable, self.surroundings)

    def _attempt(self, act: Callable[[], Any]) -> str:
        try:
            result = act()
        except BaseException as error:
            return self._raised(error)
        return f"gave {self.describe(result)}"

    def _drain(self, pull: Callable[[], Any]) -> str:
        items: list[str] = []
        while len(items) < MOST_YIELDED:
            try:
                item = pull()
            except (StopIteration, StopAsyncIteration) as end:
                if getattr(end, "value", None) is not None:
                    items.append(f"then returned {self.describe(end.value)}")
                break
            except BaseException as error:
                items.append(f"then {self._raised(error)}")
                break
            self._note_progress(f"at item {len(items) + 1}")
            items.append(self.describe(item))
        return ", ".join(items) or "nothing"
