"""One browser tab's state: the open scenario, its history, its plan and its running jobs."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from drt_core.dashboard.background import Job
from drt_core.dashboard.planner import Planned, start_planning
from drt_core.errors import InputError
from drt_core.jobs import Reporter, silent
from drt_core.model.plan import Plan
from drt_core.model.promises import with_usual_promises
from drt_core.model.retiming import changes_in_words, retime
from drt_core.model.scenario import AreaRef, Box, Scenario
from drt_core.model.scenario_file import load_example
from drt_core.model.travel import MatrixNetwork, Network
from drt_core.planning import pose
from drt_core.results.result import Result
from drt_core.roads.area import SHIPPED, Area
from drt_core.roads.areas import known_area
from drt_core.storage.database import default_path
from drt_core.storage.library import Library, Saved
from drt_core.storage.memory import PlanMemory

_UNDO_STEPS = 200
NO_MAP = "This scenario's map area is not on this computer. Choose it under Data › Map area."


class Notice(NamedTuple):
    kind: str  # a style of `text.say`
    text: str
    given_s: float

    @property
    def age_s(self) -> float:
        return time.monotonic() - self.given_s


class Workspace:
    def __init__(self, owner: str, wanted_id: str | None = None) -> None:
        self.library = Library(default_path(), owner)
        self.memory = PlanMemory(default_path(), owner)
        self.lock = threading.RLock()  # Streamlit may start a rerun before the last one has ended
        self.notices: list[Notice] = []
        self.seen: dict[str, int] = {}  # the last event applied, for each map frame
        self.jobs: dict[str, Job[Any]] = {}
        self.undo_stack: deque[Scenario] = deque(maxlen=_UNDO_STEPS)
        self.redo_stack: list[Scenario] = []
        self.selected: str | None = None
        self.selected_car: str | None = None  # where several cars share the selected place
        self.boxes: dict[str, Box] = {}  # drawn on the Data page
        self.opened = 0  # how many scenarios this tab has opened; maps reset their view by it
        self.last_planned: Planned | None = None
        self._open_first(wanted_id)

    @property
    def scenario(self) -> Scenario:
        return self.saved.scenario

    @property
    def shows_a_service(self) -> bool:
        """Whether a service's controls are in front. Once there, they stay for this scenario."""
        history = (self.scenario, *self.undo_stack)
        return any(each.is_service for each in history) or bool(self.scenario.vans())

    @contextmanager
    def action(self) -> Iterator[None]:
        """Something that the user asked for. If it cannot be done, they are told why."""
        with self.lock:
            # Quick clicks arrive together, and the second must not wipe out the first one's fault.
            self.notices = [notice for notice in self.notices if notice.age_s < 1]
            try:
                yield
            except InputError as error:
                self.tell("error", str(error))

    def tell(self, kind: str, text: str) -> None:
        others = [notice for notice in self.notices if notice.text != text]
        self.notices = [*others, Notice(kind, text, time.monotonic())]

    def _open_first(self, wanted_id: str | None) -> None:
        ids = [listing.id for listing in self.library.listings() if not listing.deleted]
        for scenario_id in sorted(ids, key=lambda own: own != wanted_id):
            try:
                return self.open(scenario_id)
            except InputError as error:
                self.tell("error", str(error))
        return self.create(load_example("demo"))

    def open(self, scenario_id: str) -> None:
        self._switch(self.library.open(scenario_id))

    def create(self, scenario: Scenario) -> None:
        # Name the area, so that the map stays when a place is dragged beyond it.
        if not (scenario.area and scenario.area.id) and known_area(scenario):
            scenario = scenario.replace(area=SHIPPED)
        self._switch(self.library.add(scenario))

    def create_empty(self, name: str, area: AreaRef | None) -> None:
        self.create(with_usual_promises(Scenario(name=name, area=area, rates=self.scenario.rates)))

    def delete(self, scenario_id: str) -> None:
        self.library.set_deleted(scenario_id, True)
        if scenario_id == self.saved.id:
            self._open_first(None)

    def _switch(self, saved: Saved) -> None:
        self.saved, self.selected, self.last_planned = saved, None, None
        self.opened += 1
        self.undo_stack.clear()
        self.redo_stack.clear()
        for name in list(self.jobs):
            self.jobs.pop(name).cancel()

    def catch_up(self) -> None:
        """Follow what another tab has saved meanwhile."""
        with self.lock:
            if self.library.revision(self.saved.id) not in (None, self.saved.revision):
                self.open(self.saved.id)
                self.tell("info", "Another tab changed this scenario; this is its latest state.")

    def edit(self, change: Callable[[Scenario], Scenario]) -> None:
        before = self.scenario
        if (after := change(before)) != before:
            self._save(after)
            self.undo_stack.append(before)
            self.redo_stack.clear()

    def undo(self) -> None:
        self._step(self.undo_stack, self.redo_stack)

    def redo(self) -> None:
        self._step(self.redo_stack, self.undo_stack)

    def _step(self, source: Any, target: Any) -> None:
        if source:
            before = self.scenario
            self._save(source[-1])
            source.pop()
            target.append(before)

    def _save(self, scenario: Scenario) -> None:
        before, self.saved = self.saved, self.library.save(self.saved, scenario)
        if self.saved.id != before.id:
            text = (
                f"“{before.scenario.name}” was changed or deleted in another tab. Nothing is lost: "
                f"this tab now works on its own copy, “{self.scenario.name}”."
            )
            self.tell("warning", text)
        self.replan()
        if proof := self.jobs.pop("proof", None):
            proof.cancel()

    def area(self, report: Reporter = silent) -> Area | None:
        return known_area(self.scenario, report)

    def planning(self) -> Job[Planned] | None:
        """The job that plans the scenario as it is now; None while there is no hub or no map."""
        with self.lock:
            job, scenario = self.jobs.get("plan"), self.scenario
            if job and job.about is scenario and not job.cancelled():
                return job
            self.last_planned = (job and job.value) or self.last_planned
            if scenario.hub is None or (network := network_of(scenario)) is None:
                self.last_planned = None
                return None
            earlier = self.last_planned.result.plan if self.last_planned else None
            self.jobs["plan"] = start_planning(scenario, network, self.memory, earlier)
            return self.jobs["plan"]

    def replan(self) -> None:
        """End the present search. The next one looks into the memory first."""
        if job := self.jobs.get("plan"):
            job.cancel()

    def start(self, name: str, job: Job[Any]) -> None:
        if name in self.jobs:
            self.jobs[name].cancel()
        self.jobs[name] = job


def network_of(scenario: Scenario) -> Network | None:
    if scenario.matrices:
        return MatrixNetwork(scenario.matrices)
    area = known_area(scenario)
    return area.network(scenario) if area else None


def restore(scenario: Scenario, plan: Plan) -> tuple[Result, str | None]:
    """A stored plan on today's roads, and what had to change for that."""
    if (network := network_of(scenario)) is None:
        raise InputError(NO_MAP)
    problem = pose(scenario, network)
    retimed = retime(problem, plan)
    return Result(problem, retimed.plan, network), changes_in_words(problem, retimed)
