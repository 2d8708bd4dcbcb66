"""What a roster study says, on days that are written out."""

import math
from dataclasses import replace

import pytest

from drt_core.files.tables.shift_cells import read_roster
from drt_core.presentation.findings import roster_findings, what_if_findings
from drt_core.presentation.findings.real_services import against_real_services
from drt_core.presentation.sentences.budget_wording import yearly
from drt_core.presentation.sentences.roster_wording import roster_in_words
from drt_core.studies.roster.what_ifs import BufferOffer, Change, WalksWorth
from tests.studies.peak_town import day, peak_town, written_study


def test_the_answer_is_a_roster_and_its_budget():
    # (20.5 h × 30 + 2 × 50 + 80 km × 0.5) × 1.1 × 250 = 207,625, less 60 riders × 2 × 250
    assert roster_findings.answer(written_study([day(60)] * 30)) == (
        "One van all day, and a second from 06:00 to 09:30 and 16:00 to 19:00, carry at least 95 % "
        "of riders on 9 days in 10. That is 20.5 van-hours a day and €208,000 a year, or €178,000 "
        "after fares."
    )


@pytest.mark.parametrize(
    ("days", "target", "said"),
    [
        ([day(60)] * 4, {}, "at least 95 % of riders on all 4 days tried."),
        ([day(60)] * 3 + [day(50, 10)], {}, "at least 95 % of riders on 3 of the 4 days tried."),
        ([day(60)] * 30, {"days_in_10": 10}, "at least 95 % of riders on all 30 days tried."),
        ([day(999, 0, 1)] * 30, {"riders_percent": 100}, "all riders in reach on 9 days in 10."),
        (
            [day(60)] * 26 + [day(55, 5)] * 4,
            {},
            "at least 91 % of riders on 9 days in 10, short of",
        ),
    ],
)
def test_it_claims_no_more_than_its_days_show(days, target, said):
    assert f"carry {said}" in roster_findings.answer(written_study(days, **target))


def test_a_year_is_rounded_alike_from_the_study_and_from_the_scenario():
    assert {yearly(peak_town(), 1_485_000 + noise) for noise in (-1e-9, 0, 1e-9)} == {"€1,490,000"}


def test_how_sure_gives_the_long_run_and_what_is_lacking():
    # 0.05 ** (1 / 4) = 0.47
    assert roster_findings.how_sure(written_study([day(60)] * 4)).endswith(
        "may be 47 to 100 % of days. It takes 20 days to say “9 days in 10”."
    )


@pytest.mark.parametrize(
    ("roster", "words"),
    [
        ("06:00-09:00", "One van from 06:00 to 09:00"),
        ("6-20\n6-20\n7-10", "Two vans all day, and a third from 07:00 to 10:00"),
        ("6-20\n7-10\n7-10", "One van all day, and two more from 07:00 to 10:00"),
        ("6-20\n6-19\n7-10, 15-19\n7-10, 16-19", "Four vans, down to one in the quietest hours"),
    ],
)
def test_rosters_in_words(roster, words):
    assert roster_in_words(read_roster(roster)) == words


def test_an_edited_roster_is_told_which_rules_it_breaks():
    assert roster_findings.cautions(written_study([day(60)] * 2, "07:00-09:00")) == [
        "The shift 07:00–09:00 is under the shortest, 3 h.",
        "No van is on duty for 2 trains, such as the 12:00.",
    ]
    assert roster_findings.cautions(written_study([day(60)] * 2, "6-20\n7-10\n10-13")) == [
        "It pays for 3 vans, but has only 2 out at once."
    ]


@pytest.mark.parametrize(
    ("riders", "roster", "cause"),
    [
        (42, "6-20", None),  # 3 an hour, at (14 × 30 + 50 + 40) × 1.1 / 42 = 13.36
        (70, "6-20", "every trip is taken to be known the evening before"),
        (14, "6-20", "14 riders a day cannot fill a van's 14 hours"),
        (56, "6-19:30", "a van-hour comes to €40 in all"),  # 9.72 a rider
    ],
)
def test_outside_the_range_of_real_services_a_cause_is_named(riders, roster, cause):
    text, is_unlike = against_real_services(written_study([day(riders)] * 2, roster))
    assert is_unlike == bool(cause)
    assert cause in text if cause else "3.0 riders a van-hour, at €13.36 a rider" in text


def test_the_buffer_comes_with_its_price():
    study = written_study([day(100, caught=91)] * 2, scenario=peak_town(buffer_min=5))
    study = replace(study, buffer=BufferOffer(8, 96.4, Change(1.5, 12_345)))
    assert what_if_findings.buffer_story(study).startswith(
        "With 5 min in hand, only 91 % catch their train. A buffer of 8 min makes that about "
        "96 %, for about 1.5 van-hours a day and €12,000 a year more."
    )


@pytest.mark.parametrize(
    ("more", "price", "said"),
    [
        (
            3.0,
            Change(4, 40_000),
            ("Yes.", "3.0 (± 1.0) more", "4.0 van-hours a day and €40,000 a year more"),
        ),
        (-2.0, Change(-1, -9_000), ("No.", "2.0 (± 1.0) fewer", "€9,000 a year less")),
        (0.5, Change(0.1, 900), ("Not by more than chance.", "about the same van-hours")),
    ],
)
def test_walks_are_told_in_riders_hours_and_money_also_where_they_lose(more, price, said):
    study = written_study([day(60)] * 2, scenario=peak_town(max_walk_m=400))
    story = what_if_findings.walking_story(
        replace(study, walks=WalksWorth(more, 1, price, study.answer))
    )
    assert [part for part in said if part not in story] == []


def test_assumptions_rank_by_how_far_they_move_the_budget():
    changes = {
        "rate": Change(0, 900),
        "half": Change(-6, -61_000),
        "traffic": Change(*[math.nan] * 2),
    }
    movers = what_if_findings.movers(replace(written_study([day(60)] * 2), what_ifs=changes))
    assert [each.amount for each in movers] == [
        "no roster does as well",
        "−€61,000",
        "about the same",
    ]
