"""Find the cheapest roster of vans that meets the target, and its budget."""

import json
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from drt_core.api.inputs import Source, search_with
from drt_core.api.many_days import ManyDays, open_study, plan_days, resuming
from drt_core.api.messages import note, progress_bar
from drt_core.editing.edits import with_study
from drt_core.folders import write_file
from drt_core.model.scenario import Scenario

if TYPE_CHECKING:
    from drt_core.studies.options.compared import Comparison
    from drt_core.studies.roster.roster_study import RosterStudy

_OTHERS = 0.15  # the share of a study's time that its other options take


@dataclass(frozen=True, repr=False)
class RosterBudget:
    """What `plan_roster` returns."""

    study: "RosterStudy"  # not public
    studied: Scenario  # not public
    comparison: "Comparison | None" = None  # not public

    def __repr__(self) -> str:
        return f"<RosterBudget: {self.summary.splitlines()[0]}>"

    @cached_property
    def scenario(self) -> Scenario:
        """The scenario with the roster as its cars, its lines, and the yearly figure."""
        from drt_core.editing.rosters import with_roster

        own = with_roster(self.studied, self.study.answer.roster)
        if self.study.sets.trying.asked_riders:  # the figure is not that of its own demand
            return own
        return with_study(own, quote=self.study.quote(own))

    @cached_property
    def summary(self) -> str:
        """The answer, its budget and its assumptions in words, a line for each."""
        from drt_core.presentation.findings import roster_findings, what_if_findings
        from drt_core.presentation.findings.option_small_print import option_assumptions
        from drt_core.presentation.findings.real_services import against_real_services
        from drt_core.presentation.sentences.budget_wording import budget_note

        study = self.study
        if not study.answer.riders:
            return roster_findings.answer(study)
        is_beaten = self.comparison and self.comparison.best != "vans"
        lines = [
            self._options[0] if is_beaten else "",
            f"{roster_findings.answer(study)} {budget_note(study.answer.scenario)}",
            roster_findings.service_story(study),
            roster_findings.how_sure(study),
            *roster_findings.cautions(study),
            what_if_findings.buffer_story(study),
            against_real_services(study)[0],
            f"Does walking help? {what_if_findings.walking_story(study)}" if study.walks else "",
            what_if_findings.movers_story(study),
            *self._options,
            *roster_findings.assumptions(study),
            *(option_assumptions(self.comparison) if self.comparison else ()),
        ]
        return "\n".join(dict.fromkeys(line.strip() for line in lines if line))

    @cached_property
    def _options(self) -> list[str]:
        """The verdict among the options, then a line on each, and the crossings."""
        from drt_core.presentation.findings import option_findings as findings
        from drt_core.presentation.findings.option_small_print import (
            about_the_line,
            placeholders_behind,
        )

        if (found := self.comparison) is None:
            return []
        stories = [
            f"{findings.NAMES[kind]}: {findings.option_story(found, kind)} "
            + findings.left_out_story(option)
            for kind, option in found.options.items()
        ]
        verdict = f"{findings.verdict(found)} {placeholders_behind(found)}"
        more = about_the_line(found), findings.taxi_story(found), findings.crossings(found)
        return [verdict, *stories, *more]

    def to_dict(self) -> dict[str, Any]:
        """Return the keys that `drt study` writes."""
        from drt_core.files.exports.study_file import study_document

        document = study_document(self.study, self.studied, self.comparison)
        return document | {"summary": self.summary.splitlines()}

    def save(self, path: str | Path) -> None:
        """Write the file of `drt study`."""
        text = json.dumps(self.to_dict(), indent=2, ensure_ascii=False, allow_nan=False)
        write_file(Path(path), f"{text}\n".encode())


def plan_roster(
    scenario: Source,
    *,
    days: int | None = None,
    riders: float | None = None,
    riders_percent: float | None = None,
    days_in_10: int | None = None,
    seed: int = 0,
    osm: str | Path | None = None,
    scheduler: str | None = None,
) -> RosterBudget:
    """Find the cheapest roster of the scenario's first van, within that van's shifts.

    The arguments are those of `plan_days`. The figures are from `days` that played no part in
    choosing the roster. A fixed line, taxis and neighbours' cars serve the same days.
    Finished days are kept, so the same call resumes.
    """
    from drt_core.studies.cluster import cluster_at
    from drt_core.studies.lines.line_timetables import timetables_of
    from drt_core.studies.options.option_study import OptionStudy, with_lines_found
    from drt_core.studies.roster.roster_study import study_rosters

    search = search_with(None, None, seed)
    target = {"days": days, "riders_percent": riders_percent, "days_in_10": days_in_10}
    own, area = open_study(scenario, riders, osm, **target)
    if own.private_cars():
        note("A roster is one of vans, so the private cars are left out.")
    with (
        cluster_at(scheduler) if scheduler else nullcontext() as cluster,
        progress_bar() as report,
        resuming(),
    ):
        others = OptionStudy(own, area, search.seed, riders)
        timetables_of(own, area)  # so that a line which cannot run ends the study at its start
        *_, found = others.search(own, search, lambda doing, share: report(doing, _OTHERS * share))
        *_, study = study_rosters(
            own,
            area,
            search,
            riders,
            cluster,
            lambda doing, share: report(doing, _OTHERS + (1 - _OTHERS) * share),
        )
    return RosterBudget(study, with_lines_found(own, found), others.compare(own, study, found))


def opening_study(scenario: Scenario, **options: Any) -> RosterBudget | ManyDays:
    """Run the study that a report opens with: a roster for vans, unless fleets are named."""
    from drt_core.editing.rosters import has_only_vans

    if has_only_vans(scenario) and "fleet" not in options:
        return plan_roster(scenario, **options)
    return plan_days(scenario, other_demand=True, **options)
