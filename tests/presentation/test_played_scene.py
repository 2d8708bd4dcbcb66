import dataclasses

import pytest

from drt_core.model.clock import show_clock
from drt_core.presentation.maps.scene import alone_scene, plan_scene, played_scene
from drt_core.presentation.report.document import write_report
from tests.tiny import on_a_line, shifts, solved


@pytest.fixture(scope="module")
def morning():
    """D1 is known, D2 lengthens its run, D3 books too late, and D4 does not turn up."""
    parties = [
        {"km": 5, "arrive_by": "07:30"},
        {"km": 8, "arrive_by": "07:30", "booked_at": "06:30", "persons": 2},
        {"km": 30, "arrive_by": "07:30", "booked_at": "06:50"},
        {"km": 3, "direction": "from_hub", "earliest": "08:30", "booked_at": "08:00"},
    ]
    parties[3]["no_show"] = True
    van = {"km": 0, "returns": True, "shifts": shifts("06:00-09:00")}
    return solved(on_a_line(parties, [van], max_wait_min=10))


def routes_of(result):
    (van,) = played_scene(result).dispatch["cars"]
    return [(show_clock(r["from"]), *r["calls"]) for r in van["routes"] if r["calls"]]


def test_the_feed_says_what_each_party_asked_and_was_answered(morning):
    bookings = played_scene(morning).dispatch["bookings"]
    assert [(b["id"], b["time"], b["kind"], b["asks"]) for b in bookings] == [
        ("D1", None, "accepted", "books for the 07:30 train"),
        ("D2", 23400, "accepted", "books 2 seats for the 07:30 train"),
        ("D3", 24600, "refused", "books for the 07:30 train"),
        ("D4", 28800, "accepted", "books from the 08:30 train"),
    ]
    from_s = next(offer.from_s for offer in morning.plan.offers if offer.id == "D2")
    window = f"{show_clock(from_s)}–{show_clock(from_s + 600)}"
    assert bookings[1]["answer"] == f"Told: your door, {window}"
    assert bookings[2]["answer"].startswith("Refused: no van")


@pytest.mark.parametrize("outlooks", [True, False])
def test_a_route_gains_a_stop_only_at_its_booking(morning, outlooks):
    if not outlooks:
        morning = dataclasses.replace(
            morning, plan=morning.plan.model_copy(update={"outlooks": ()})
        )
    assert routes_of(morning) == [
        ("05:00", "D1", "M"),
        ("06:30", "D2", "D1", "M"),
        ("08:00", "M", "D4"),
    ]
    hub, d1 = [9.5, 47], [9.5, 47.045045]
    assert played_scene(morning).dispatch["ways"] == [[hub, d1], [d1, hub]]


def test_only_the_playback_of_a_dispatched_day_holds_bookings(morning, service, booked_day):
    assert plan_scene(morning.scenario, morning).dispatch is None
    assert played_scene(service) == plan_scene(service.scenario, service)
    assert b'"bookings":' in write_report(booked_day, booked_day, None)
    anonymous = write_report(booked_day, booked_day, None, anonymous=True)
    assert b'"bookings":' not in anonymous
    assert b'"booked":' not in anonymous


def test_a_no_show_and_a_refusal_are_marked_and_a_no_show_does_not_drive(morning):
    markers = plan_scene(morning.scenario, morning).markers
    assert [m["id"] for m in markers if m.get("absent")] == ["D4"]
    assert [m["id"] for m in markers if m.get("refused")] == ["D3"]
    assert len(alone_scene(morning).lines) == 3
