"""A plan with all that can be read from it: figures, tables, a map, the report and exports."""

from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Literal

from drt_core.api.inputs import map_file
from drt_core.api.many_days import ManyDays
from drt_core.api.roster_budget import RosterBudget, opening_study
from drt_core.errors import InputError
from drt_core.figures.result import Result
from drt_core.folders import check_writable, write_file
from drt_core.model.plan import Plan
from drt_core.model.scenario import Scenario
from drt_core.routing.solvers.search import Search

if TYPE_CHECKING:
    import folium
    import pandas as pd

    from drt_core.files.exports.line_exports import ExportedLine
    from drt_core.roads.prepared_area import Area
    from drt_core.studies.days.booking_rules import RuleStudy
    from drt_core.studies.options.compared import Comparison

ExportFormat = Literal["xlsx", "csv", "geojson", "gpx", "plan", "drt"]
Target = str | Path | BinaryIO  # a file's path, or a file that is open for bytes


class Evaluation:
    """What `evaluate` returns. Each part is worked out when it is first asked for."""

    def __init__(
        self,
        result: Result,
        door: Result | None = None,
        *,
        search: Search | None = None,
        osm: str | Path | None = None,
        find_area: "Callable[[Scenario], Area | None] | None" = None,
        rules: "RuleStudy | None" = None,
        options: "Comparison | None" = None,
    ) -> None:
        """Wrap a result, and perhaps that of door to door. These arguments are not public.

        `find_area` is for a caller who must not let a scenario name a file or start a download.
        `rules` is a finished study of booking rules, for the report, and `options` a study's
        comparison, for the exports.
        """
        self._find_area, self._rules, self._options = find_area, rules, options
        self._result, self._door, self._search, self._osm = result, door, search or Search(), osm

    def __repr__(self) -> str:
        from drt_core.presentation.sentences.plan_summary import headline

        return f"<Evaluation of {headline(self._result)}>"

    @property
    def scenario(self) -> Scenario:
        """The scenario that was planned, with its riders if those were drawn from a forecast."""
        return self._result.scenario

    @property
    def plan(self) -> Plan:
        return self._result.plan

    @cached_property
    def figures(self) -> "pd.DataFrame":
        """A row for each figure, by its key: its `value`, `unit`, `label` and `meaning`."""
        from drt_core.presentation.plan_tables import figures_table

        return figures_table(self._result)

    @cached_property
    def tables(self) -> "dict[str, pd.DataFrame]":
        """The exports' tables by name, such as "riders", "stops", "cars", "runs" and "lines"."""
        from drt_core.files.exports.line_exports import line_sheets
        from drt_core.presentation.plan_tables import all_tables

        return all_tables(self._result) | line_sheets(self.scenario, self._lines)

    def map(self) -> "folium.Map":
        """Return the plan's map with its playback. A notebook shows it, with no internet."""
        from drt_core.presentation.maps.standalone import standalone_map

        return standalone_map(self._result, self._area)

    def report(
        self,
        out: Target,
        *,
        title: str | None = None,
        anonymous: bool = False,
        own_totals: bool = False,
        days: RosterBudget | ManyDays | bool | None = None,
    ) -> None:
        """Write the report, as one HTML file that opens with no internet.

        It opens with the study `days`, from `plan_roster` or `plan_days`. True runs the study, and
        False leaves it out; by default it is run if the demand is a forecast. An `anonymous` report
        has no names or homes, and estimates its figures unless `own_totals` are asked for.
        """
        from drt_core.demand.seeded_days import source_of
        from drt_core.presentation.report.document import write_report
        from drt_core.studies.door_to_door import door_to_door, no_worse_than

        _check_target(out)
        result, door = self._result, self._door
        if door is None:
            door = door_to_door(result, self._search)
            result = no_worse_than(result, door)
        if days is True or (days is None and source_of(self.scenario) == "forecast"):
            days = opening_study(self.scenario, seed=self._search.seed, osm=self._osm)
        study = days.study if days else None
        options = days.comparison if isinstance(days, RosterBudget) else None
        studies = study, self._rules, options
        _write(out, write_report(result, door, self._area, anonymous, title, own_totals, *studies))

    def export(self, out: Target, format: ExportFormat | None = None) -> None:
        """Write the plan for another program, or as a .drt file for a colleague.

        "csv" and "gpx" are ZIP files. Without `format`, the ending .xlsx, .geojson or .drt decides.
        """
        from drt_core.files.bundle import dump_bundle
        from drt_core.files.exports.plan_exports import EXPORTS

        ending = Path(out).suffix.lower()[1:] if isinstance(out, str | Path) else ""
        chosen = format or (ending if ending in ("xlsx", "geojson", "drt") else None)
        if chosen == "drt":
            area_id = self._area.id if self._area else None
            _write(out, dump_bundle(self.scenario, area_id, self.plan))
        elif chosen and chosen in EXPORTS:
            _write(out, EXPORTS[chosen].write(self._result, self._lines, self._options))
        else:
            raise InputError(f"Name the export's format, one of {', '.join(EXPORTS)} or drt.")

    @cached_property
    def _lines(self) -> "list[ExportedLine]":
        from drt_core.files.exports.line_exports import exported_lines

        return exported_lines(self.scenario, self._area) if self.scenario.lines else []

    @cached_property
    def _area(self) -> "Area | None":
        from drt_core.roads.area_lookup import backdrop_for

        if self._find_area:
            return self._find_area(self.scenario)
        return backdrop_for(self.scenario, map_file(self._osm))


def _check_target(out: Target) -> None:
    if isinstance(out, str | Path):
        check_writable(Path(out))


def _write(out: Target, content: bytes) -> None:
    if isinstance(out, str | Path):
        write_file(Path(out), content)
    else:
        out.write(content)
