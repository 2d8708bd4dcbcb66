"""The box in which a van's shifts are typed, and the offer of shifts to vans that have none."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, bound
from drt_core.dashboard.state.memos import remembered
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.version_2_vans import lacks_shifts, with_rostered_vans
from drt_core.errors import InputError
from drt_core.files.tables.shift_cells import read_shifts
from drt_core.model.car import Car
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Shift, write_shifts
from drt_core.presentation.sentences.small_print import UNROSTERED
from drt_core.routing.reasons.reason_wording import shifts_in_words
from drt_core.words import listed, money

_MOST_TOLD = 4


def shifts_input(
    workspace: Workspace,
    key: str,
    shifts: tuple[Shift, ...],
    change: Callable[[Scenario, tuple[Shift, ...]], Scenario],
    **wording: Any,
) -> None:
    """Draw a box that shows these shifts, and hands those that are typed to `change`."""

    def apply(scenario: Scenario, typed: str) -> Scenario:
        try:
            new = read_shifts(typed)
        except ValueError as error:
            fault = f"{typed!r} {error}" if typed.strip() else "a van needs at least one"
            raise InputError(f"Shifts: {fault}. Nothing was changed.") from None
        return change(scenario, new)

    declared = Car.declared()["shifts"]
    wording = {"label": declared.title, "help": declared.help} | wording
    arguments = bound(workspace, key, write_shifts(shifts), apply)
    st.text_input(placeholder=declared.if_empty, **wording, **arguments)


def _roster_cost(scenario: Scenario) -> str:
    rostered = with_rostered_vans(scenario)
    return money(sum(map(rostered.standing_cost, rostered.fleet())), rostered.rates.currency)


def offer_shifts(workspace: Workspace) -> None:
    """Offer to roster the vans of a version 2 file, if there are any."""

    def roster() -> None:
        workspace.edit(with_rostered_vans)
        vans_by_shifts: dict[str, list[str]] = {}
        for van in workspace.scenario.vans():
            vans_by_shifts.setdefault(shifts_in_words(van.shifts), []).append(van.label)
        told = [f"{listed(vans)}: {shifts}." for shifts, vans in vans_by_shifts.items()]
        workspace.tell("success", f"The vans now have shifts. {' '.join(told[:_MOST_TOLD])}")

    scenario = workspace.scenario
    if any(map(lacks_shifts, scenario.cars)):
        # Fitting shifts reads the booking log, which is too slow for every run of the page.
        cost = remembered("roster", scenario, "Costing shifts", lambda: _roster_cost(scenario))
        say(f"{UNROSTERED} Here those would cost {cost} a day, before kilometres.", "soft")
        st.button(
            "Roster the vans",
            icon=":material/schedule:",
            help="They keep their hours, and two cars that were one van's shifts become that van. "
            "Undo takes it back.",
            on_click=acting(workspace, roster),
        )
