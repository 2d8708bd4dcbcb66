"""The roster and its budget, with which a van service's report opens."""

from typing import Any

from drt_core.presentation.charts.roster_charts import movers_chart, roster_chart
from drt_core.presentation.findings import roster_findings, what_if_findings
from drt_core.presentation.findings.real_services import against_real_services
from drt_core.presentation.report.drawings import svg
from drt_core.presentation.sentences.budget_wording import budget_note
from drt_core.studies.roster.roster_study import RosterStudy

_MOVERS_PX = 520


def roster_part(study: RosterStudy) -> dict[str, Any]:
    """Return the values that the template roster.html shows."""
    movers, table = what_if_findings.movers(study), roster_findings.rosters_table(study)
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
        "caption": roster_findings.how_sure(study),
        "real": real,
        "is_unlike": is_unlike,
        "walking": what_if_findings.walking_story(study) if study.walks else "",
        "movers": movers and svg(movers_chart(movers), _MOVERS_PX),
        "movers_caption": what_if_findings.CAPTION,
        "assumptions": roster_findings.assumptions(study),
    }
