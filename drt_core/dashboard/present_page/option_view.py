"""The Present page for one of a study's options: its own day played back, beside many days."""

from typing import Any, NamedTuple

from drt_core.dashboard.parts.live_map import show_map
from drt_core.dashboard.parts.text import Tile, say, text_table, tiles
from drt_core.dashboard.parts.widgets import table, watch
from drt_core.dashboard.state.background import Job
from drt_core.dashboard.state.compared_options import OPTIONS, comparison_of
from drt_core.dashboard.state.memos import remembered
from drt_core.dashboard.state.plan_jobs import Planned
from drt_core.dashboard.state.workspace import ROSTER, Workspace
from drt_core.editing.edits import with_real
from drt_core.editing.option_prices import has_own_bus_rates, has_own_taxi_fares
from drt_core.editing.placeholders import TRAFFIC, placeholders
from drt_core.model.option_terms import OPTION_KINDS, OptionKind
from drt_core.model.scenario import Scenario
from drt_core.presentation.figure_format import show
from drt_core.presentation.findings.option_findings import (
    NAMES,
    carried_in_words,
    option_story,
    others_story,
    verdict,
)
from drt_core.presentation.findings.option_tables import options_table
from drt_core.presentation.line_tables import timetable_by_stop
from drt_core.presentation.maps.option_playback import bus_scene, neighbours_scene, taxi_scene
from drt_core.presentation.maps.option_scene import round_in_words
from drt_core.presentation.maps.scene import Scene
from drt_core.presentation.sentences.budget_wording import yearly
from drt_core.presentation.sentences.small_print import made_up_note, placeholder_note
from drt_core.studies.lines.line_timetables import timetables_of
from drt_core.studies.options.compared import Comparison
from drt_core.studies.options.option_figures import OptionFigures
from drt_core.words import counted

_TO_COME = "Its figures are still being worked out. The map shows one day."


class Studied(NamedTuple):
    """A study's options as one run of the page sees them."""

    comparison: Comparison | None  # until its first answer
    jobs: dict[str, tuple[Job[Any], int]]  # with their versions; none without a study

    def figures(self, kind: OptionKind) -> OptionFigures | None:
        return self.comparison.options.get(kind) if self.comparison else None


def studied(workspace: Workspace) -> Studied:
    versions = {job: job.version for job in list(workspace.jobs.values())}
    comparison = comparison_of(workspace)
    jobs = {name: job for name in (ROSTER, OPTIONS) if (job := workspace.jobs.get(name))}
    if workspace.visit or len(jobs) < 2:
        return Studied(None, {})
    return Studied(comparison, {name: (job, versions.get(job, 0)) for name, job in jobs.items()})


def progress(study: Studied) -> None:
    if not all(map(study.figures, OPTION_KINDS)):
        for name, (job, version) in study.jobs.items():
            watch(job, version, f"{name}-on-stage", stoppable=False)


def story(study: Studied, kind: OptionKind) -> None:
    if not ((found := study.comparison) and kind in found.options):
        say(_TO_COME, "story")
        return
    best = found.best if verdict(found) else None
    lead = (
        f"The best choice here: {NAMES[best].lower()}. " if best and kind in ("vans", best) else ""
    )
    say(lead + option_story(found, kind), "story")


def side_by_side(study: Studied) -> None:
    if (found := study.comparison) and (answer := verdict(found)):
        say("The options side by side", "title")
        say(f"{answer} {others_story(found)}")
        text_table(options_table(found), chosen=found.best or "")


def playback(workspace: Workspace, planned: Planned, kind: OptionKind) -> None:
    result, area = planned.result, workspace.area()

    def draw() -> Scene:
        if kind == "neighbours":
            return neighbours_scene(result, area)
        return bus_scene(result, area) if kind == "line" else taxi_scene(result)

    if kind == "vans":
        scene = planned.ways["walks"].scene()
    else:
        scene = remembered(f"played-{kind}", result.scenario, "Working out the day", draw)
    show_map(workspace, "present", "play", result.scenario, scene)


def large_figures(workspace: Workspace, study: Studied, kind: OptionKind) -> None:
    if option := study.figures(kind):
        say(f"From the study of {counted(option.n_days, 'day')}", "label")
        tiles(_tiles(workspace.scenario, option), "large vans studied")
        notes = ["The map plays one day.", *_assumed(workspace.scenario, kind)]
        say(" ".join(filter(None, notes)), "soft")


def _assumed(scenario: Scenario, kind: OptionKind) -> tuple[str, ...]:
    """Return what is made up in an option, and which of its prices nobody has set."""
    if kind == "vans":
        return made_up_note(scenario), placeholder_note(scenario)
    own = {
        "line": "" if has_own_bus_rates(scenario) else "The buses' rates are placeholders.",
        "taxi": "" if has_own_taxi_fares(scenario) else "The taxis' fares are placeholders.",
        "neighbours": "The commuters are made up.",
    }
    traffic = "The traffic is a placeholder." if TRAFFIC in placeholders(scenario) else ""
    return made_up_note(with_real(scenario, "cars")), own[kind], traffic


def _tiles(scenario: Scenario, option: OptionFigures) -> list[Tile]:
    if not option.riders:
        return []
    carried = f"{option.riders:,.0f} of {option.needing:,.0f} riders a day"
    return [
        Tile(
            "Carried",
            carried_in_words(option.carried_percent),
            "The share of those who need a ride and get one.",
            carried,
        ),
        Tile(
            "Door to train",
            f"{option.journey_min:.0f} min",
            "From the door to the train's departure, or from its arrival to the door: walks, "
            "rides and waits.",
        ),
        Tile(
            "CO₂ a rider",
            f"{option.co2_kg_per_rider:.1f} kg",
            "Of all driving that the service adds, with riders or empty.",
        ),
        Tile(
            "Cost a year",
            yearly(scenario, option.cost_per_year),
            "With the overhead, and before any fares.",
        ),
        Tile(
            "Cost a rider",
            show("service_cost_per_rider", option.cost_per_rider, scenario.rates.currency),
            "For each rider who is carried.",
        ),
    ]


def timetables(workspace: Workspace) -> None:
    scenario = workspace.scenario
    for number, each in enumerate(timetables_of(scenario, workspace.area()), 1):
        say(f"Timetable of {each.line.label}", "title")
        say(round_in_words(each), "soft")
        table(timetable_by_stop(each), f"timetable-{number}", scenario)
