"""The three ways of getting everyone to the hub, as the Present page and the report show them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import ClassVar

from drt_core.figures.definitions import Figures
from drt_core.figures.plan_figures import figures_alone, figures_of
from drt_core.figures.result import Result
from drt_core.presentation.maps.scene import Scene, alone_scene, played_scene
from drt_core.presentation.sentences.verdicts import alone_story, sharing_story, walking_story

ALTERNATIVES = {
    "alone": "Everyone drives alone",
    "door": "Sharing, door to door",
    "walks": "Sharing with short walks",
}


@dataclass(frozen=True)
class Alternative:
    """One way of getting everyone to the hub, with its figures, its sentence and its map."""

    HEADLINE: ClassVar = ("served_persons", "min_per_rider", "cars_on_road", "road_km", "co2_kg")

    figures: Figures
    story: str
    scene: Callable[[], Scene]  # drawn only when it is looked at


def alternatives_of(result: Result, door: Result) -> dict[str, Alternative]:
    alone, shared, walking = figures_alone(result), figures_of(door), figures_of(result)
    scenario = result.scenario
    walks_story = sharing_story(scenario, walking, alone)
    if not scenario.vans():  # their story is long enough, and walking is seldom its point
        walks_story += f" {walking_story(scenario, walking, shared)}"
    return {
        "alone": Alternative(alone, alone_story(alone), cache(lambda: alone_scene(result))),
        "door": Alternative(
            shared,
            sharing_story(scenario, shared, alone),
            cache(lambda: played_scene(door)),
        ),
        "walks": Alternative(walking, walks_story, cache(lambda: played_scene(result))),
    }
