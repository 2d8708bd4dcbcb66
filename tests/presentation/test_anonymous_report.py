import random
import re
from dataclasses import replace

import pytest

from drt_core.editing.edits import move_place
from drt_core.figures.plan_figures import figures_alone, figures_of
from drt_core.figures.result import Result
from drt_core.model.clock import write_clock
from drt_core.planning import open_network, problem_for
from drt_core.presentation.report.anonymous import estimates_against, roughly
from drt_core.presentation.report.document import write_report
from drt_core.presentation.report.estimate import estimated
from drt_core.presentation.report.outline import outline_of
from drt_core.roads.area_lookup import known_area
from drt_core.roads.prepared_area import SHIPPED
from drt_core.routing.assemble import adopt_plan
from tests.tiny import small_service, solved, with_awkward_names, with_walks


def report_of(result):
    return write_report(result, result, known_area(result.scenario), anonymous=True).decode()


def text_of(result):
    return report_of(result).partition("<body>")[2].partition("<script>")[0]


def under_the_same_plan(result, scenario):
    """None if the plan no longer keeps the rules."""
    problem = problem_for(scenario, network := open_network(scenario))
    plan = problem.n_parties == result.problem.n_parties and adopt_plan(problem, result.plan)
    return Result(problem, plan, network) if plan else None


@pytest.mark.parametrize("example", ["demo", "service"])
def test_moving_homes_within_their_squares_changes_no_byte(example, request):
    moved = result = request.getfixturevalue(example)
    grid, rng = outline_of(result).grid, random.Random(1)
    homes = [*result.scenario.demand, *(car.origin for car in result.scenario.private_cars())]
    for home in homes:
        (south, west), (north, east) = grid.corners(tuple(grid.middle(home).values()))
        spot = rng.uniform(south, north), rng.uniform(west, east)
        moved = under_the_same_plan(result, move_place(moved.scenario, home.id, *spot)) or moved
    assert sum(moved.scenario.places()[home.id] != home for home in homes) >= 10
    assert abs(figures_of(moved)["total_min"] - figures_of(result)["total_min"]) > 1
    assert report_of(moved) == report_of(result)


def with_parties(result, parties, **settings):
    """The same plan, whether or not a dispatcher would have made it."""
    scenario = result.scenario.replace(demand=parties).with_settings(**settings)
    return replace(result, problem=problem_for(scenario, result.network))


@pytest.mark.parametrize("notice_min", [0, 60])
@pytest.mark.parametrize("own_totals", [False, True])
def test_other_booking_times_change_no_byte(booked_day, notice_min, own_totals):
    rng, parties, plan = random.Random(1), booked_day.scenario.demand, booked_day.plan
    times = [None, *(write_clock(60 * minute) for minute in (7, 133, 251))]
    rebooked = [party.replace(booked_at=rng.choice(times)) for party in parties]
    offers = tuple(o.model_copy(update={"from_s": o.from_s - 120}) for o in plan.offers)
    first, second = (
        with_parties(booked_day, each, book_ahead_min=notice_min) for each in (parties, rebooked)
    )
    second = replace(second, plan=plan.model_copy(update={"offers": offers, "outlooks": ()}))
    assert len(first.problem.booked_s) != len(second.problem.booked_s)
    area = known_area(first.scenario)
    one, other = (write_report(r, r, area, True, None, own_totals) for r in (first, second))
    assert one == other


def test_a_dispatched_day_is_called_so_without_any_time(booked_day):
    text = text_of(booked_day)
    assert f"carry {figures_of(booked_day)['served_persons']} riders" in text
    assert all(words in text for words in ("taken as they come", "about €"))
    assert not re.search(r"\d\d:\d\d|evening before|beforehand", text)


def test_its_map_does_not_show_who_stayed_away(booked_day):
    parties = [p.replace(no_show=n % 2 == 0) for n, p in enumerate(booked_day.scenario.demand)]
    absent = with_parties(booked_day, parties)
    one, other = (report_of(r).partition("Drt.embeddedBase =")[2] for r in (booked_day, absent))
    assert one == other
    estimate = estimated(outline_of(absent), known_area(absent.scenario))
    assert figures_of(estimate)["served_persons"] == figures_of(absent)["served_persons"]


def test_moving_a_home_to_another_square_does_show(demo):
    party = demo.problem.parties[0]
    moved = solved(move_place(demo.scenario, party.id, party.lat - 0.006, party.lon))
    assert report_of(moved) != report_of(demo)


def test_own_travel_times_never_reach_it():
    result = solved(small_service())
    other = under_the_same_plan(result, with_walks(result.scenario, D1_B1=130))
    assert figures_of(other)["walk_min"] != figures_of(result)["walk_min"]
    assert report_of(other) == report_of(result)
    assert "2 vehicles carry 7 riders. 1 more is left behind." in text_of(result)
    assert "about" not in text_of(result)


def test_it_holds_no_name_no_street_and_no_time(demo):
    parties = [p.replace(id=f"secret-{p.id}", name=f"Secret {p.id}") for p in demo.scenario.demand]
    cars = [
        c.replace(id=f"secret-{c.id}", origin=c.origin.replace(name="Secret drive"))
        for c in demo.scenario.cars[:4]
    ]
    result = solved(demo.scenario.replace(demand=parties, cars=cars, description="Secret note"))
    page, text = report_of(result), text_of(result)
    assert result.unserved
    assert "secret" not in page.lower()
    assert not re.search(r"\d\d:\d\d|Party \d", text)
    assert '"times"' not in page.partition("Drt.embeddedBase =")[2]
    streets = {result.network.kerb(party).street for party in parties} - {None}
    assert not any(street in text for street in streets)
    assert all(words in text for words in ("made up", "OpenStreetMap", "What this file reveals"))


def test_the_names_that_stay_are_text(demo):
    page = report_of(solved(with_awkward_names(demo.scenario), 5))
    assert "`hub` </script>" not in page
    assert "<title>&lt;/title&gt;*a* {{7*7}}</title>" in page


@pytest.mark.parametrize("example", ["demo", "service"])
def test_its_counts_are_exact_and_its_estimates_near(example, request):
    result = request.getfixturevalue(example)
    outline, area, exact = outline_of(result), known_area(result.scenario), figures_of(result)
    estimate = estimated(outline, area)
    for key in ("min_per_rider", "road_km", "service_cost"):
        assert figures_of(estimate)[key] == pytest.approx(exact[key], rel=0.25)
    assert figures_alone(estimate) == pytest.approx(figures_alone(result), rel=0.05)
    assert f"carry {exact['served_persons']} riders" in text_of(result)
    assert (
        f"(yours: {exact['min_per_rider']:.1f} min)" in estimates_against(outline, area, exact)[0]
    )
    assert not estimates_against(outline, area, figures_of(estimate))[1]
    assert estimates_against(outline, area, exact | {"min_per_rider": 40})[1]


def test_estimates_claim_no_more_digits_than_they_have():
    cases = [("service_cost", 891.4), ("service_cost", 0.404), ("min_per_rider", 5.43)]
    assert [roughly(*case, "EUR") for case in cases] == ["about €890", "about €0.40", "about 5 min"]


def test_own_totals_are_rounded_and_need_ten_parties(demo):
    def with_totals(result):
        return write_report(
            result, result, known_area(result.scenario), True, "Ours", True
        ).decode()

    page, exact = with_totals(demo), figures_of(demo)
    assert f"about {exact['road_km']:.0f} km" in page.partition("The plan in figures")[0]
    assert f"{exact['min_per_rider']:.1f} min" not in page
    assert all(words in page for words in ("<h1>Ours</h1>", "rest on the real homes"))
    few = solved(demo.scenario.replace(name="Ours", demand=demo.scenario.demand[:9]), 5)
    assert with_totals(few) == report_of(few)


@pytest.mark.parametrize("change", ["stray rider", "no cars", "no riders", "hub off the map"])
def test_odd_scenarios_get_a_report_without_silly_figures(demo, change):
    scenario = demo.scenario.replace(area=SHIPPED)
    scenario = {
        "stray rider": move_place(scenario, "D1", 0, 0),
        "no cars": scenario.replace(cars=()),
        "no riders": scenario.replace(demand=()),
        "hub off the map": move_place(scenario, "M", 48, 9),
    }[change]
    text = text_of(solved(scenario, 5))
    assert ("No car takes any of the riders" in text) == (change != "stray rider")
    assert not re.search(r"\b(nan|inf)\b|about [\d,]{5,} (km|min)", text)
