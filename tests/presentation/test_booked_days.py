import json
from dataclasses import replace

import pytest

from drt_core.demand.seeded_days import days_of
from drt_core.figures.plan_figures import figures_of
from drt_core.files.exports.plan_exports import EXPORTS
from drt_core.model.settings import EVENING_BEFORE_MIN
from drt_core.presentation.comparison import rider_changes
from drt_core.presentation.findings.day_sources import bookings_story
from drt_core.presentation.findings.reliability_findings import reliability_finding
from drt_core.presentation.findings.sweep_findings import finding
from drt_core.presentation.plan_tables import all_tables
from drt_core.presentation.report.document import write_report
from drt_core.presentation.sentences.booking_wording import AS_THEY_CAME, BY_LUCK, booking_terms
from drt_core.presentation.sentences.plan_summary import summary_lines
from drt_core.presentation.sentences.small_print import made_up_note
from drt_core.presentation.sentences.stories import party_story, run_sheet
from drt_core.routing.solution import Score
from drt_core.studies.reliability import COLLECTED, replay
from drt_core.studies.sweep import Sweep, SweepCell
from tests.figures.written_bookings import written_day
from tests.tiny import on_a_line, problem_of

DAY = written_day()
TRAIN = "At the hub 07:33, 12 min before the 07:45 train."
REFUSED = "Refused: no van was left that could go its way."
STORIES = {
    "D1": "Booked 07:02. Told: be at your door from 07:24 to 07:34. "
    f"Collected 07:27 by R1. {TRAIN}",
    "D2": "Booked the evening before. Told: be at the stop of D1 from 07:20 to 07:30. "
    f"Walked 200 m. Collected 07:27 by R1. {TRAIN}",
    "D3": "Booked 06:30. Told: be at your door from 07:20 to 07:30. "
    "Did not turn up when R1 called at 07:23.",
    "D4": "Booked 07:40. Told: be at the hub from 08:00 to 08:10, for a ride to Mill Lane. "
    "Off the 08:00 train. Collected 08:00 by R1. Set down 08:03, walked 400 m, there 08:08.",
    "D5": f"Booked 07:10. {REFUSED}",
    "D6": f"Booked 07:11. {REFUSED} A no-show, so not counted.",
    "D7": "Booked 07:15. Needs no car: walks 300 m to the hub.",
}


def known_beforehand(result):
    plan = result.plan.model_copy(update={"offers": ()})
    return replace(result, problem=problem_of(result.scenario.with_foresight()), plan=plan)


@pytest.mark.parametrize("party", STORIES)
def test_a_journey_reads_like_the_riders_phone(party):
    assert party_story(DAY, DAY.parties[party]) == STORIES[party]


def test_a_no_show_is_told_on_a_day_that_is_known_beforehand_too():
    story = party_story(known_beforehand(DAY), DAY.parties["D3"])
    assert story == "Did not turn up when R1 called at the kerb at 07:23."


@pytest.mark.parametrize(
    ("notice_min", "start", "moved"),
    [
        (30, "Booked 07:30 instead of 07:40, to give 30 min of notice.", 3),  # with D5 and D6
        (600, "Booked the evening before instead of 07:40, to give 10 h of notice.", 5),
    ],
)
def test_the_notice_rule_says_whom_it_moves(notice_min, start, moved):
    result = written_day(book_ahead_min=notice_min)
    assert party_story(result, result.parties["D4"]).startswith(start)
    notice = dict(booking_terms(result))["Notice"]
    assert notice.endswith(f"not to stay away. That is {moved} of 8 parties.")


def test_a_run_sheet_marks_no_shows_and_the_wait_for_the_end_of_the_shift():
    lines = [(line.time, line.action, line.aboard) for line in run_sheet(DAY, DAY.days[0])]
    assert lines[1] == ("07:23", "Collect D3 (3, no-show)", 0)
    assert lines[3] == ("07:33", "Set down 3 riders", 0)
    assert lines[-2:] == [("08:57", "Set off, after 54 min of waiting", 0), ("09:00", "Arrive", 0)]


def test_tables_add_the_bookings_and_sum_to_the_figures():
    tables, plain = all_tables(DAY), all_tables(known_beforehand(DAY))
    added = {"riders": ["Booked", "Told from", "Told until"], "stops": ["Booked", "Told"]}
    added |= {"no-shows": added["riders"], "unserved": ["Booked"], "on foot": ["Booked"]}
    for name, table in tables.items():
        assert list(table) == [*plain[name], *added.get(name, ())]
    assert tables["riders"].iloc[0, -3:].tolist() == ["07:02", "07:24", "07:34"]
    persons = [tables[name]["Persons"].sum() for name in added]
    assert persons == [4, 4, 8, 1, 1]
    assert tables["stops"][["Riders", "Booked", "Told"]].to_numpy().tolist() == [
        ["D3 (no-show)", "06:30", "07:20–07:30"],
        ["D1 and D2", "07:02, evening before", "07:24–07:34, 07:20–07:30"],
        ["D4", "07:40", "08:00–08:10 at the hub"],
    ]


def test_geojson_has_each_party_once_with_its_booking():
    features = json.loads(EXPORTS["geojson"].write(DAY))["features"]
    parties = {f["name"]: f for each in features if "booked" in (f := each["properties"])}
    kinds = [parties[party]["kind"] for party in DAY.parties]
    assert kinds == "accepted accepted no_show accepted unserved no_show on_foot no_show".split()  # noqa: SIM905
    assert (parties["D1"]["booked"], parties["D1"]["told_until"]) == ("07:02", "07:34")


def test_the_summary_says_that_the_day_was_dispatched():
    headline, dispatched, absent, *rest = summary_lines(DAY, in_full=True)
    assert "4 of 5 riders served" in headline
    assert dispatched.endswith("6 of 8 parties booked on the day.")
    assert absent.startswith("8 persons booked and did not turn up")
    assert rest[-2] == "  D5 booked 07:10, and was refused: no van was left that could go its way"


def test_comparisons_pass_over_no_shows():
    nobody = replace(DAY, plan=DAY.plan.model_copy(update={"routes": ()}))
    assert sorted(rider_changes(nobody, DAY)["Party"]) == ["D1", "D2", "D4"]


def test_to_be_collected_in_time_includes_the_window_that_was_told():
    result = written_day(pickup_window_min=5)  # D2 was told 07:25 at the latest
    replayed = replay(result, 0, days=2)
    assert replayed.riders.set_index("Party")[COLLECTED].to_dict() == {
        "D1": 100,
        "D2": 0,
        "D4": 100,
    }
    assert "75 % are collected in time, and within" in reliability_finding(result, replayed)


@pytest.mark.parametrize("anonymous", [False, True])
def test_only_a_day_that_is_known_beforehand_is_called_so(anonymous):
    booked, known = (
        write_report(each, each, None, anonymous).decode() for each in (DAY, known_beforehand(DAY))
    )
    for words in (AS_THEY_CAME, "Riders refused", "a window of 10 min"):
        assert words in booked
        assert words not in known
    assert "known the evening before" not in booked
    assert "serves fewer. To try that, shorten the notice" in known


def test_a_study_says_whether_bookings_are_taken_as_they_come():
    unbooked = DAY.scenario.replace(
        demand=[p.replace(booked_at=None) for p in DAY.parties.values()]
    )
    booked, foreseen, plain = (
        bookings_story(days_of(scenario, None))
        for scenario in (DAY.scenario, DAY.scenario.with_foresight(), unbooked)
    )
    assert booked.startswith(AS_THEY_CAME)
    assert "shorten the notice" in foreseen
    assert plain.startswith("Every trip is known the evening before")
    assert "say when they book" in plain


def swept(key, refused):
    """A sweep that refuses so many riders at each value, and a no-show party of 4."""
    sweep = Sweep(DAY.scenario, DAY.network, {key: list(refused)})
    for value, persons in refused.items():
        figures = figures_of(DAY) | {"unserved_persons": persons}
        sweep.cells[value,] = SweepCell(DAY.plan, Score(persons + 4, 0, 100), figures)
    return finding(sweep)


def test_a_sweep_of_the_notice_reads_well_and_claims_little():
    terms = "7.1 min a rider, 1 van and €56.00"
    assert swept("book_ahead_min", {0: 3, 120: 0, EVENING_BEFORE_MIN: 1}) == (
        f"With riders taken as they book, as now: {terms}, with 3 riders refused. "
        f"With all trips booked the evening before: {terms}, with 1 rider refused. "
        f"In between, with bookings at least 2 h ahead, the plan serves everyone. {BY_LUCK}"
    )


def test_a_larger_fleet_that_is_unlucky_is_told_as_it_fell():
    story = swept("fleet_size", {1: 3, 2: 0, 3: 1})
    assert "serves everyone has 2 vans" in story
    assert f"With 3 vans it serves all but 1 rider. {BY_LUCK}" in story


def test_drawn_booking_times_are_said_to_be_made_up_though_the_riders_are_real():
    real = on_a_line([{"km": 1, "booked_at": "07:00"}], [{"km": 2}])
    drawn = real.replace(study={"drawn_bookings": True})
    assert made_up_note(real) == ""
    assert made_up_note(drawn) == "The booking times are made up."
    assert made_up_note(drawn.replace(made_up=True, made_up_only="cars")) == (
        "The cars and booking times are made up."
    )
