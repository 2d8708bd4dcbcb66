"""The roster and its budget, with which a van service's report opens."""

from dataclasses import replace
from typing import Any

from drt_core.editing.rosters import works
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Roster
from drt_core.presentation.charts.roster_charts import movers_chart, roster_chart
from drt_core.presentation.findings import roster_findings, what_if_findings
from drt_core.presentation.findings.real_services import against_real_services
from drt_core.presentation.report.drawings import svg
from drt_core.presentation.sentences.budget_wording import OTHER_DAY, budget_note
from drt_core.routing.reasons.reason_wording import shifts_in_words
from drt_core.studies.roster.roster_study import RosterStudy

_MOVERS_PX = 520


def _shifts(roster: Roster) -> str:
    return "; ".join(f"van {n}: {shifts_in_words(own)}" for n, own in enumerate(roster, 1))


def roster_part(study: RosterStudy, shown: Scenario) -> dict[str, Any]:
    """Return the values that the template roster.html shows, before one day of `shown`."""
    if study.pick != "own":  # an edit that was given up means nothing to a reader
        study = replace(study, trials={n: each for n, each in study.trials.items() if n != "own"})
    movers, table = what_if_findings.movers(study), roster_findings.rosters_table(study)
    table.insert(
        1,
        "Shifts",
        [_shifts(each.roster) for each in study.trials.values()],
    )
    target_percent = study.answer.scenario.study.riders_percent
    real, is_unlike = against_real_services(study)
    return {
        "template": "roster.html",
        "answer": roster_findings.answer(study),
        "details": " ".join(
            [
                roster_findings.service_story(study),
                budget_note(study.answer.scenario),
            ]
        ),
        "cautions": [*roster_findings.cautions(study), what_if_findings.buffer_story(study)],
        "chart": svg(roster_chart(study)),
        "rows": [(name == study.pick, row) for name, row in table.to_dict("index").items()],
        "sure": roster_findings.how_sure(study),
        "caption": f"A day is on target if {target_percent:g} % of riders in reach are carried.",
        "day": "" if works(shown, study.answer.roster) else OTHER_DAY,
        "real": real,
        "is_unlike": is_unlike,
        "walking": what_if_findings.walking_story(study) if study.walks else "",
        "movers": movers and svg(movers_chart(movers), _MOVERS_PX),
        "movers_caption": what_if_findings.CAPTION,
        "assumptions": roster_findings.assumptions(study),
    }
