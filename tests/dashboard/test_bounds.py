"""What visitors can run and hold at once."""

import gc
import threading
import weakref

import pytest

from drt_core import InputError
from drt_core.dashboard.state import plan_jobs, tabs
from drt_core.dashboard.state.background import Job
from drt_core.dashboard.state.job_queues import WAITING, JobQueue
from drt_core.dashboard.state.workspace import Workspace
from tests.tiny import on_a_line

pytestmark = pytest.mark.usefixtures("fresh_store")


def until(condition):
    for _ in range(6000):
        if condition():
            return
        threading.Event().wait(0.01)
    pytest.fail("it never came about")


def endless(job):
    while True:
        job.report("Working", 0)
        threading.Event().wait(0.01)


def started(queue, owner):
    job = Job(owner, endless, queue, owner)
    until(lambda: job.doing in ("Working", WAITING))
    return job


def test_a_lane_is_bounded_and_one_visitor_cannot_fill_it():
    queue = JobQueue(3)
    jobs = [started(queue, owner) for owner in "aaabcd"]
    assert [job.doing == WAITING for job in jobs] == [False, False, True, False, True, True]
    jobs[4].cancel()  # while it waits
    jobs[4].wait(60)
    jobs[3].cancel()
    until(lambda: jobs[5].doing == "Working")
    assert jobs[2].doing == WAITING
    jobs[0].cancel()
    until(lambda: jobs[2].doing == "Working")
    for job in jobs:
        job.cancel()


def planned_tab(all_tabs, tab_id):
    workspace = Workspace(tab_id)
    workspace.create(on_a_line([{"km": 1}], [{"km": 2}]))
    workspace.finished_plan()
    all_tabs.note_use(tab_id, workspace)
    return workspace


def test_a_tab_that_is_gone_stops_working_and_is_let_go_but_a_blip_costs_nothing():
    connected, closed = set(), []
    all_tabs = tabs.Tabs(connected.__contains__, closed.append, kept_s=120)
    workspace = planned_tab(all_tabs, "a")
    workspace.start("sweep", job := started(JobQueue(2), "a"))
    for now_s, is_there in ((0, False), (3, False), (4, True), (100, False), (103, False)):
        connected.add("a") if is_there else connected.clear()
        assert not all_tabs.tidy(now_s)
    assert not job.cancelled()
    all_tabs.tidy(106)
    job.wait(60)
    assert (job.running, closed, workspace.planning().running) == (False, [], False)
    assert all_tabs.tidy(221)
    held, workspace = weakref.ref(workspace), None
    gc.collect()
    assert (closed, held()) == (["a"], None)


def test_over_the_budget_the_longest_unused_tabs_give_up_their_plans_and_get_them_back(monkeypatch):
    all_tabs = tabs.Tabs(lambda _: True, pytest.fail, kept_s=120)
    busy, old, newer, newest = (planned_tab(all_tabs, tab_id) for tab_id in "abcd")
    busy.start("sweep", started(JobQueue(2), "a"))
    plan, problem = old.finished_plan().result.plan, weakref.ref(old.finished_plan().result.problem)
    assert not all_tabs.tidy(0)
    monkeypatch.setattr(tabs, "MAX_HELD_BYTES", 4 * old.held_bytes)
    assert all_tabs.tidy(0)
    gc.collect()
    assert [bool(each.jobs) for each in (busy, old, newer, newest)] == [True, False, True, True]
    assert (problem(), old.finished_plan().result.plan) == (None, plan)
    busy.rest()


def test_a_full_server_says_so(monkeypatch):
    monkeypatch.setattr(tabs, "MAX_TABS", 1)
    all_tabs = tabs.Tabs(lambda _: False, lambda _: None, kept_s=120)
    planned_tab(all_tabs, "a")
    with pytest.raises(InputError, match="all that it allows"):
        all_tabs.check_room()
    all_tabs.tidy(0)
    all_tabs.check_room()


def test_a_long_search_gives_way_to_a_newcomer_and_then_goes_on(monkeypatch):
    queue, scenario = JobQueue(2), on_a_line([{"km": 1}, {"km": -1}], [{"km": 0}] * 2)
    monkeypatch.setattr(plan_jobs.job_queues, "LARGE_PLANS", queue)
    monkeypatch.setattr(plan_jobs, "SMALL", 0)
    monkeypatch.setattr(plan_jobs, "_TURN_S", 0.05)
    monkeypatch.setattr(plan_jobs, "default_seconds", lambda _: 20)
    other, workspace = started(queue, "other"), Workspace("first")
    workspace.create(scenario)
    search = workspace.planning()
    until(lambda: search.value)
    newcomer = started(queue, "newcomer")
    until(lambda: (newcomer.doing, search.doing) == ("Working", WAITING))
    assert (search.running, search.value.result.plan.unserved) == (True, ())
    assert workspace.memory.recall(search.value.result.problem) is None
    newcomer.cancel()
    until(lambda: search.doing == "Planning")
    other.cancel()
    workspace.rest()
