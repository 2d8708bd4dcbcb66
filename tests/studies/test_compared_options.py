"""Which option is best, and at which demand, from figures that are written out."""

from dataclasses import replace

import pytest

from drt_core.editing.line_edits import set_buses
from drt_core.editing.option_prices import bus_of, neighbour_rates, taxi_fares
from drt_core.editing.rosters import as_studied
from drt_core.editing.suggested_lines import Suggestion, with_suggestion
from drt_core.presentation.findings import option_findings as findings
from drt_core.presentation.findings.option_small_print import about_the_line
from drt_core.presentation.findings.option_tables import options_table
from drt_core.studies.lines.line_timetables import timetables_of
from drt_core.studies.options.compared import Comparison
from drt_core.studies.options.demand_point import DemandPoint
from drt_core.studies.options.option_figures import Minutes, OptionFigures, Served
from tests.studies.bus_town import bus_town, out
from tests.studies.peak_town import peak_town

TOWN = as_studied(peak_town()).replace(rates={"days_per_year": 100, "fare": 2})
USUAL = {"line": (9000, 80, 26), "taxi": (2000, 100, 12), "neighbours": (50, 3, 18)}
SCALES = (0.25, 0.5, 1, 2, 4)


def compared(curves=None, **options):
    """Each option is its cost a day, its riders of 100, and their minutes. A taxi ride costs 20."""
    figures = {
        kind: OptionFigures(
            kind,
            TOWN.rates,
            1,
            [Served(47, 9, 1, "they live far out" * (n >= riders)) for n in range(100)],
            Minutes(2.4 * riders, (minutes - 5.8) * riders, 3.4 * riders),
            cost,
            50,
            3,
        )
        for kind, (cost, riders, minutes) in (USUAL | options).items()
    }
    return Comparison(TOWN, 100, figures, curves or {}, [], {(47, 9): 20})


@pytest.mark.parametrize(
    ("line", "best"),
    [
        ((900, 80, 26), "vans"),  # cheaper only by leaving riders out: 900 + 20 × 20
        ((500, 80, 26), "line"),
        ((580, 80, 26), None),
        ((100, 59, 26), "vans"),  # too few to be an alternative
        ((500, 80, 31), "vans"),  # too slow
    ],
)
def test_the_best_is_the_cheapest_for_everyone(line, best):
    assert compared(vans=(1000, 100, 20), line=line).best == best


def test_a_line_that_is_cheap_because_it_leaves_riders_out_is_told_so():
    assert findings.verdict(compared(vans=(1000, 100, 20), line=(900, 80, 26))) == (
        "Vans on demand are the best choice here. A fixed line costs €90,000 a year against the "
        "vans' €100,000, but leaves out one rider in five and takes 6 minutes longer. With taxis "
        "for all who are left out, that is €130,000 against €100,000."
    )


def test_it_is_said_first_that_vans_are_not_best():
    found = compared(vans=(3000, 99, 20), neighbours=(50, 30, 18))
    assert findings.verdict(found) == (
        "Vans are not the best choice here. Taxis cost €200,000 a year against the vans' "
        "€300,000, and are 8 minutes quicker, if 3 taxis can be had at once."
    )
    assert findings.others_story(found) == (
        "A fixed line costs more than vans, leaves out one rider in five and takes 6 minutes "
        "longer. Neighbours' cars cost less than vans, but leave out 70 % of riders. With taxis "
        "for the rest they would come to €145,000 a year, the least of all, but only if the "
        "commuters take part every day."
    )
    # At 30.30 a ride, 100 rides cost what the vans and one taxi do.
    assert "at €30.30 taxis and vans would cost the same" in findings.taxi_story(found)


def test_the_tables_minutes_add_up_and_its_subsidy_is_less_the_fares():
    row = options_table(compared(vans=(1000, 80, 20.4))).loc["vans"].tolist()
    assert row[1:] == ["80 %", "20 min", "2 + 15 + 3", "€100,000", "€12.50", "€84,000", "0.6 kg"]
    assert findings.carried_in_words(99.9) == "99 %"


def test_the_crossings_are_where_the_curves_meet():
    curves = {
        "vans": {s: DemandPoint(10 / s**0.5, 98, 20) for s in SCALES},
        "taxi": {s: DemandPoint(10 / 0.35**0.5, 100, 12) for s in SCALES},
        "line": {s: DemandPoint(10 * 3**0.5 / s, 80, 26) for s in SCALES},
        "neighbours": {s: DemandPoint(1, 30, 18) for s in SCALES},
    }
    assert findings.crossings(compared(curves, vans=(1000, 98, 20), neighbours=(30, 30, 18))) == (
        "Under about 35 riders a day, taxis cost least a rider. From there to 300, vans do. Above "
        "that a fixed line does, but it leaves out one rider in five and takes 6 minutes longer. "
        "Neighbours' cars cost less still at your demand, but carry only 30 %."
    )


def test_placeholders_follow_the_van_until_the_user_gives_a_price():
    assert bus_of(TOWN) == (25, 36, 75, 0.75, 375)
    assert bus_of(TOWN.replace(options={"bus": {"cost_per_hour": 90}})) == (25, 90, 0, 0, 375)
    assert taxi_fares(TOWN) == (5, 2)
    in_yen = TOWN.replace(cars=[TOWN.cars[0].replace(cost_per_hour=5600 - 40 / 3)])
    assert taxi_fares(in_yen) == (500, 200)
    assert taxi_fares(in_yen.replace(rates={"taxi_base": 0})) == (0, 200)


def test_a_neighbour_is_never_paid_a_vans_rate():
    def pay(town):
        return neighbour_rates(town).cost_per_km, neighbour_rates(town).cost_per_hour

    general = TOWN.replace(rates={"cost_per_km": 0.4, "cost_per_hour": 80})
    assert pay(general) == (0.4, 80)  # the van has rates of its own, so these are a car's
    of_the_van = general.replace(cars=[TOWN.cars[0].replace(cost_per_hour=None)])
    assert pay(of_the_van) == (0.4, 12)
    assert pay(of_the_van.replace(options={"neighbour_per_hour": 0})) == (0.4, 0)


def test_a_thriftier_roster_and_a_line_for_the_same_money_are_named():
    found = compared(vans=(3000, 100, 20), line=(9000, 80, 26))  # 3,000 a bus
    thrifty = compared(vans=(1900, 90, 20)).options["vans"]
    town = with_suggestion(TOWN, Suggestion((), ((1, 52.0), (2, 70.0))), "")
    story = findings.others_story(replace(found, scenario=town, rosters={"thrifty": thrifty}))
    assert "The thrifty roster, with taxis for whom it leaves out, would come to €210,000." in story
    assert "For the vans' money, 1 bus would carry about 52 %." in story


def test_a_loop_that_has_outgrown_the_trains_is_told_so():
    def note(town):
        timetables = timetables_of(town, None)
        found = replace(compared(vans=(1, 1, 9)), timetables=timetables, train_gap_s=1800)
        return about_the_line(replace(found, scenario=town))

    long = bus_town(out(14), stops=(14,))  # 28½ minutes, and a tenth more
    assert "L takes 32 min with its rest, so it cannot meet trains that are 30" in note(long)
    assert note(set_buses(long, "L", 2)) == note(bus_town(out(6))) == ""
