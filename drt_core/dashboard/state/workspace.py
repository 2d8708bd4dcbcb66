"""One browser tab's state: the open scenario, its history, its plan and its running jobs."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from drt_core.dashboard.state.background import Job, is_shutting_down
from drt_core.dashboard.state.local_roads import network_of
from drt_core.dashboard.state.plan_jobs import Planned, start_planning
from drt_core.demand.sample import following
from drt_core.editing.edits import leaves_a_set_down
from drt_core.editing.promises import with_usual_exit, with_usual_promises
from drt_core.editing.rosters import with_sliders_held
from drt_core.errors import InputError
from drt_core.jobs import Reporter, silent
from drt_core.model.map_area import AreaRef, Box
from drt_core.model.scenario import Scenario
from drt_core.model.scenario_file import load_example
from drt_core.roads.area_lookup import known_area
from drt_core.roads.prepared_area import SHIPPED, Area
from drt_core.storage import damaged
from drt_core.storage.database import default_path
from drt_core.storage.library import Library, Saved
from drt_core.storage.memory import PlanMemory
from drt_core.studies.roster.quotes import current_quote

_UNDO_STEPS = 200
_BYTES_PER_PAIR = 160  # of places: a job holds about twenty matrices
_LEAST_JOB_BYTES = 1_000_000
ROSTER = "roster"  # the job of a roster study
NEW_NAME = "New scenario"


class Notice(NamedTuple):
    kind: str  # a style of `text.say`
    text: str
    given_s: float

    @property
    def age_s(self) -> float:
        return time.monotonic() - self.given_s


class VisitedDay(NamedTuple):
    """A study's day that is on show, and the scenario that waits meanwhile with its history."""

    home: Saved
    day: Scenario  # as it was opened
    title: str
    undo_steps: list[Scenario]
    redo_steps: list[Scenario]
    entry: Saved | None = None  # the day's own entry in the list, while it is changed

    def is_changed_in(self, scenario: Scenario) -> bool:
        """Whether `scenario` differs from the day in more than its sliders."""
        return scenario.replace(settings=self.day.settings) != self.day


class Workspace:
    def __init__(self, owner: str, wanted_id: str | None = None) -> None:
        self.library = Library(default_path(), owner)
        self.lock = threading.RLock()  # Streamlit may start a rerun before the last one has ended
        self.notices: list[Notice] = []
        self.seen: dict[str, int] = {}  # the last event applied, for each map frame
        self.last_key = ("", 0)  # the page and the number of the last Ctrl+Z or Ctrl+Y applied
        self.jobs: dict[str, Job[Any]] = {}
        self.undo_stack: deque[Scenario] = deque(maxlen=_UNDO_STEPS)
        self.redo_stack: list[Scenario] = []
        self.selected: str | None = None
        self.selected_car: str | None = None  # where several cars share the selected place
        self.box: Box | None = None  # drawn on the Data page
        self.opened = 0  # how many scenarios this tab has opened; maps reset their view by it
        self.last_planned: Planned | None = None
        self.visit: VisitedDay | None = None
        self._kept_day: Saved | None = None  # what "Keep it" last made
        self._known_as_gone: Saved | None = None  # the user was told that it left the list
        damaged.check(self.library)
        self._open_first(wanted_id)

    @property
    def scenario(self) -> Scenario:
        return self.saved.scenario

    @property
    def own_scenario(self) -> Scenario:
        """The open scenario itself, even while a day of its study is shown in its place."""
        return (self.visit.home if self.visit else self.saved).scenario

    @property
    def memory(self) -> PlanMemory:
        return PlanMemory(self.library.path, self.library.owner, self.saved.id)

    @property
    def shows_a_service(self) -> bool:
        """Whether the pages put a van service's controls in front.

        Once there, they stay for this scenario.
        """
        history = (self.scenario, *self.undo_stack)
        return any(each.is_service for each in history) or bool(self.scenario.vans())

    @contextmanager
    def action(self) -> Iterator[None]:
        """Run a user's action under the lock, and turn its `InputError` into a notice."""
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

    def tell_of_damage(self) -> None:
        """Give a notice for each newly set-aside scenario, pin or plan. Only one tab gets it."""
        with self.lock:
            for text in damaged.take_news(self.library):
                self.tell("warning", text)

    def _open_first(self, wanted_id: str | None) -> None:
        ids = [listing.id for listing in self.library.listings() if not listing.deleted]
        for scenario_id in sorted(ids, key=lambda own: own != wanted_id):
            try:
                return self.open(scenario_id)
            except InputError as error:
                self.tell("error", str(error))
        return self.create(load_example("demo"))

    def open(self, scenario_id: str) -> None:
        saved = self.library.open(scenario_id)
        if self.visit and self.visit.home.id == scenario_id:
            self.end_visit()
        else:
            self._switch(saved)

    def create(self, scenario: Scenario) -> None:
        """Add a scenario to the list and open it. The day on show gets no second entry."""
        if self._kept_day and self._kept_day is self.saved and scenario is self.scenario:
            return  # the second click of a double click on "Keep it"
        visit = self.visit if self.visit and scenario is self.scenario else None
        # Name the area, so that the map stays when a place is dragged beyond it.
        if not (scenario.area and scenario.area.id) and known_area(scenario):
            scenario = scenario.replace(area=SHIPPED)
        if scenario.forecast and not scenario.demand:
            scenario = following(Scenario(), scenario, known_area)
        if visit:
            self._kept_day, self.visit = self._store_day(visit, scenario), None
            self._switch(self._kept_day)
        else:
            self._switch(self.library.add(scenario))

    def create_empty(self, name: str, area: AreaRef | None) -> None:
        self.end_visit()
        empty = Scenario(name=name, area=area, rates=self.scenario.rates)
        self.create(with_usual_exit(with_usual_promises(empty)))

    def delete(self, scenario_id: str) -> None:
        self.library.set_deleted(scenario_id, True)
        if scenario_id == self.saved.id:
            self._open_first(None)

    def _switch(self, saved: Saved) -> None:
        self._leave_day()
        self._show(saved)
        self._drop_jobs()

    def _show(
        self, saved: Saved, undo_steps: Iterable[Scenario] = (), redo_steps: Iterable[Scenario] = ()
    ) -> None:
        self.saved, self.selected, self.last_planned = saved, None, None
        self.opened += 1
        self.undo_stack = deque(undo_steps, maxlen=_UNDO_STEPS)
        self.redo_stack = list(redo_steps)
        self.stop("plan")
        self.stop("proof")

    def visit_day(self, day: Scenario, title: str) -> None:
        """Show a study's day in place of the scenario, until `end_visit`."""
        self.end_visit()
        self.visit = VisitedDay(self.saved, day, title, [*self.undo_stack], [*self.redo_stack])
        self._show(self.saved._replace(scenario=day))

    def end_visit(self) -> None:
        """Close the day on show, if any, and return to the scenario's latest state."""
        with self.lock:
            if visit := self.visit:
                self._leave_day()
                self._show(visit.home, visit.undo_steps, visit.redo_steps)
                self.catch_up()

    def _leave_day(self) -> None:
        """Forget the visit, and say where the day is if it was changed."""
        if self.visit and (entry := self.visit.entry):
            names = {each.id: each.name for each in self.library.listings() if not each.deleted}
            if name := names.get(entry.id):
                self.tell("info", f"The day that you changed is in your list, as “{name}”.")
            else:
                self.tell("warning", "The day that you changed was deleted in another tab.")
        self.visit = None

    def _save_day(self, visit: VisitedDay, scenario: Scenario) -> None:
        """Apply an edit to the day on show, which is in the list for as long as it is changed.

        Sliders are there to be tried. Work on places and cars is stored at once, so that it
        outlasts a reload, a closed tab or a stopped server.
        """
        entry = None
        if visit.is_changed_in(scenario):
            entry = self._store_day(visit, scenario)
            self.library.mark_opened(visit.home.id)  # a new tab starts with the scenario
        elif visit.entry:
            self.library.withdraw(visit.entry)
        self.visit = visit._replace(entry=entry)
        self.saved = self.saved._replace(scenario=scenario)
        self.stop("proof")
        self.replan()

    def _store_day(self, visit: VisitedDay, scenario: Scenario) -> Saved:
        if visit.entry is None:
            return self.library.add(scenario)
        return self.library.save(visit.entry, scenario.replace(name=visit.entry.scenario.name))

    def _drop_jobs(self) -> None:
        self.last_planned = None
        for name in list(self.jobs):
            self.stop(name)

    @property
    def is_busy(self) -> bool:
        return any(job.running for job in list(self.jobs.values()))

    @property
    def held_bytes(self) -> int:
        """An estimate of the memory that `rest` would free."""
        pairs = len(self.scenario.places()) ** 2
        return len(self.jobs) * max(pairs * _BYTES_PER_PAIR, _LEAST_JOB_BYTES)

    def halt(self) -> None:
        """End the running jobs, and keep what they and the others have found."""
        for job in list(self.jobs.values()):
            if job.running:
                job.cancel()

    def rest(self) -> bool:
        """End all jobs, and let go of their results, whose plans are in the store.

        False if there are none, or if the tab is in the middle of something.
        """
        if not (self.jobs and self.lock.acquire(blocking=False)):
            return False
        self._drop_jobs()
        self.lock.release()
        return True

    def catch_up(self) -> None:
        """Follow what another tab has saved meanwhile, unless a day is on show."""
        with self.lock:
            if self.visit:
                return
            revision = self.library.revision(self.saved.id)
            if revision is None:
                self._tell_that_it_is_gone()
            elif revision != self.saved.revision:
                try:
                    self._follow(self.library.open(self.saved.id))
                except InputError as error:
                    self.tell("error", str(error))

    def _tell_that_it_is_gone(self) -> None:
        if self._known_as_gone is not self.saved:
            self._known_as_gone = self.saved
            text = (
                f"“{self.scenario.name}” is no longer in your list. It stays open in this tab, "
                "and your next change saves it as a new scenario."
            )
            self.tell("warning", text)

    def _follow(self, latest: Saved) -> None:
        """Show another tab's save, as one more step that can be undone."""
        before, after = self.scenario, latest.scenario
        if after == before:
            self.saved = latest._replace(scenario=before)  # the plan's job knows this very object
            return
        text = "Another tab changed this scenario; this is its latest state."
        if before.log and not after.log:  # it was erased for privacy, so no step may hold it
            self._show(latest)
        else:
            self._show(latest, [*self.undo_stack, before])
            text += " Undo takes that change back."
        self._stop_outdated_jobs()
        self.tell("info", text)

    def edit(self, change: Callable[[Scenario], Scenario]) -> None:
        before = self.scenario
        if (after := following(before, change(before), known_area)) != before:
            if self._has_a_roster_study():
                after = with_sliders_held(before, after)
            self._save(after)
            self.undo_stack.append(before)
            self.redo_stack.clear()
            if leaves_a_set_down(before, after):
                self.tell("info", "The hub has left your set-down point behind, and has a new one.")

    def _has_a_roster_study(self) -> bool:
        scenario = self.scenario
        return not self.visit and bool(
            ROSTER in self.jobs or scenario.study.held or current_quote(scenario)
        )

    def record(self, scenario: Scenario) -> None:
        """Save what the planner itself has found, which is no step to undo."""
        self._save(scenario)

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
        if self.visit:
            self._save_day(self.visit, scenario)
            return
        before, self.saved = self.saved, self.library.save(self.saved, scenario)
        if self.saved.id != before.id:
            text = (
                f"“{before.scenario.name}” was changed or deleted in another tab. Nothing is lost: "
                f"this tab now works on its own copy, “{self.scenario.name}”."
            )
            self.tell("warning", text)
        self.replan()
        self._stop_outdated_jobs()

    def _stop_outdated_jobs(self) -> None:
        for name, job in list(self.jobs.items()):
            if not job.applies_to(self.scenario):
                self.stop(name)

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

    def finished_plan(self) -> Planned:
        """Wait for the search, and return the plan of the scenario as it is now.

        Whatever saves, exports or builds on a plan asks here at the click. The plan that the page
        had when it drew the button may since have been outdated by a slider.
        """
        while not is_shutting_down() and (job := self.planning()):
            job.wait(None)
            if job.error:
                raise InputError(job.error)
            if job.value and job.about is self.scenario and not job.cancelled():
                return job.value
        raise InputError("There is no plan yet, since the scenario has no hub or no map.")

    def replan(self) -> None:
        """End the present search. The next one looks into the memory first."""
        if job := self.jobs.get("plan"):
            job.cancel()

    def start(self, name: str, job: Job[Any]) -> None:
        self.stop(name)
        self.jobs[name] = job

    def stop(self, name: str) -> None:
        if job := self.jobs.pop(name, None):
            job.cancel()
