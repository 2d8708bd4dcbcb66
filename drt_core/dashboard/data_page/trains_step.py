"""Choose the trains that the service meets, from a GTFS feed or by typing their times."""

import datetime as dt
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from drt_core.dashboard.data_page.steps import lacks_a_step
from drt_core.dashboard.data_page.table_input import held_file, uploader, used_up
from drt_core.dashboard.parts.frame import section
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, bound, field_input, watch
from drt_core.dashboard.state.background import Job
from drt_core.dashboard.state.job_queues import AREAS
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.logged_days import day_in_words
from drt_core.editing.promises import with_exit
from drt_core.editing.train_choice import calls_at, meet_trains, with_calls
from drt_core.errors import InputError
from drt_core.files.gtfs.station_timetable import NEAR_M, StationTimetable, read_station
from drt_core.files.imports.train_lists import calls_of, timetable_of, typed_calls
from drt_core.limits import MAX_FEED_BYTES, MEGABYTE
from drt_core.model.place import Place
from drt_core.model.settings import Settings
from drt_core.model.train_call import CallKind
from drt_core.presentation.sentences.names import hub_name
from drt_core.presentation.sentences.train_moves import moves_story, stranded_story
from drt_core.words import counted, listed

_FEED, _LAST_FEED = "feed", "last-feed"
_KEPT_FEED_BYTES = 20 * MEGABYTE  # a larger feed is not held in memory for its buses' sake
_DAYS_AROUND = 400
_ENDS: dict[CallKind, tuple[str, str]] = {
    "departure": ("destination", "To"),
    "arrival": ("origin", "From"),
}
_TITLES = {"departure": "Departures, for riders to the hub", "arrival": "Arrivals, for trips home"}


def choose(workspace: Workspace) -> None:
    """Show the trains step: where the timetable comes from, and which trains to meet."""
    scenario = workspace.scenario
    if (hub := scenario.hub) is None:
        lacks_a_step(workspace, "Map area")
        return
    side, stage = st.columns([1, 2.4], gap="large")
    with side:
        if scenario.hubs:
            hub = st.selectbox("Hub", scenario.all_hubs(), format_func=lambda own: own.label)
        source = section("train-source", {"Timetable file": _from_feed, "Typed times": _typed})
        try:
            offered, fault = source(workspace, hub), None
        except InputError as error:
            offered, fault = None, str(error)
        if scenario.trains:
            _riders(workspace)
    with stage:
        kept = timetable_of(calls_at(scenario, hub.id))
        if fault:
            say(fault, "error")
        elif offered is not None and offered.empty:
            say("Nothing calls here on that day. Choose another.", "warning")
        elif offered is not None:
            _tick(workspace, hub, offered, len(kept))
        elif not kept.empty:
            _tick(workspace, hub, kept, None)
        else:
            say(
                f"Which trains does the service meet at {hub_name(scenario, hub)}? Open the "
                "operator's timetable as a GTFS file, or type the times. Riders then pick their "
                "train from a list.",
                "info",
            )


def feed_of_the_trains() -> Any:
    """Return the feed that is open in this step, or else the one that gave the trains, or None."""
    return held_file(_FEED) or st.session_state.get(_LAST_FEED)


def _from_feed(workspace: Workspace, hub: Place) -> pd.DataFrame | None:
    file = uploader(_FEED, "A GTFS feed", ["zip"], MAX_FEED_BYTES)
    if file is None:
        workspace.stop(_FEED)
        return None
    day_slot, reach_slot = st.columns([3, 2])
    within_m = reach_slot.number_input("Stops within (m)", 0, 5000, NEAR_M, 100)
    about, job = (file.file_id, (hub.lat, hub.lon), within_m), workspace.jobs.get(_FEED)
    if job is None or job.about != about:
        read = partial(read_station, file.getvalue(), file.name, *about[1:])
        job = Job[StationTimetable](
            about, lambda own: own.publish(read(own.report)), AREAS, workspace.library.owner
        )
        workspace.start(_FEED, job)
        job.wait(1.5)
    version, station = job.version, job.value
    if job.error:
        raise InputError(job.error)
    if station is None:
        watch(job, version, _FEED)
        if job.cancelled():
            st.button("Read it after all", on_click=workspace.stop, args=[_FEED])
        return None
    first, last = station.calendar.first, station.calendar.last
    usual = station.usual_day(dt.date.today())
    # A list, since a date that is typed would count only once the field is left.
    around = (usual + dt.timedelta(n) for n in range(-_DAYS_AROUND, _DAYS_AROUND))
    days = {day_in_words(f"{day}"): day for day in around if first <= day <= last}
    day = day_slot.selectbox(
        "Day",
        days,
        list(days.values()).index(usual),
        key=f"day-{file.file_id}",
        persist_state="session",
    )
    timetable: pd.DataFrame = station.timetable(days[day]).assign(
        source=f"{file.name[:150]}, {day}"
    )
    at = "" if timetable.empty else f" Calls at {listed(timetable['stop'].unique(), 4)}."
    say(f"The feed covers {first} to {last}.{at}", "soft")
    if (modes := sorted(timetable["mode"].unique())) == ["bus"]:
        say("These are all buses.", "info")
    elif len(modes) > 1:
        on_rails = [mode for mode in modes if mode in ("rail", "metro")]
        chosen = st.pills("Kinds", modes, selection_mode="multi", default=on_rails or modes)
        timetable = timetable[timetable["mode"].isin(chosen or modes)]
    return timetable


def _typed(workspace: Workspace, hub: Place) -> pd.DataFrame | None:
    examples = {
        "departure": "to Buchs: every 30 min from 06:12 to 09:00",
        "arrival": "16:48, 17:18, 18:20",
    }
    calls, edition = [], st.session_state.get("typed-edition", 0)
    for kind in _ENDS:
        label, key = _TITLES[kind], f"typed-{kind}-{edition}"
        text = st.text_input(
            label, max_chars=5000, key=key, placeholder=examples[kind], persist_state="session"
        )
        calls.append((text, kind))
    # Only now, so that a fault in one box does not hide the other.
    typed = [call for text, kind in calls for call in typed_calls(text, kind)]
    return timetable_of(typed) if typed else None


def _tick(workspace: Workspace, hub: Place, timetable: pd.DataFrame, present: int | None) -> None:
    """Show a timetable with tick boxes, and the button that takes the ticked trains.

    `present` is how many trains the hub has now, or None if the timetable shows those very trains.
    """
    is_typed = "mode" not in timetable  # mostly a train or two more, where a feed has them all
    top, ticked = st.container(horizontal=True, vertical_alignment="center"), []
    key = f"{hub.id}-{pd.util.hash_pandas_object(timetable, index=False).sum()}"
    for column, kind in zip(st.columns(2, gap="medium"), _ENDS, strict=True):
        with column:
            ticked.append(_one_kind(timetable[timetable["kind"] == kind], kind, f"{kind}-{key}"))
    counts = zip(map(len, ticked), _ENDS, strict=True)
    what = listed(counted(count, kind) for count, kind in counts if count) or "no train"

    def take(add: bool) -> None:
        calls = calls_of(pd.concat(ticked))
        if add:
            calls += calls_at(workspace.scenario, hub.id)
        source = workspace.scenario.trains_source if present is None else None
        if not (is_typed or add or workspace.scenario.hubs):  # then all are from this feed
            source = timetable["source"].iloc[0]
        workspace.edit(lambda s: with_calls(s, hub.id, calls).replace(trains_source=source))
        if file := held_file(_FEED):
            st.session_state[_LAST_FEED] = file if file.size <= _KEPT_FEED_BYTES else None
        used_up(_FEED)
        st.session_state["typed-edition"] = st.session_state.get("typed-edition", 0) + 1

    with top:
        if present is None and sum(map(len, ticked)) == len(timetable):
            where = hub_name(workspace.scenario, hub)
            source = workspace.scenario.trains_source
            if source:
                where += f" ({source})"
            say(f"The service meets {what} at {where}. Untick any that it does not.", "success")
            st.button("Remove all", on_click=acting(workspace, partial(_remove, workspace, hub)))
            return
        button = st.container(width="content")
        add = bool(present) and st.toggle(f"Keep the {present:,} that are there", is_typed)
        if add:
            label = f"Meet also {what}"
        elif present == 0:
            label = f"Meet {what}"
        else:
            label = f"Meet only {what}"
        button.button(label, type="primary", on_click=acting(workspace, partial(take, add)))


def _remove(workspace: Workspace, hub: Place) -> None:
    workspace.edit(lambda scenario: with_calls(scenario, hub.id, []))


def _one_kind(calls: pd.DataFrame, kind: CallKind, key: str) -> pd.DataFrame:
    """Show the departures or the arrivals, and return the ticked ones that pass the filters."""
    say(_TITLES[kind], "label")
    if calls.empty:
        say("None.", "soft")
        return calls
    (end, end_label), hours = _ENDS[kind], calls["time_s"] // 3600
    span = int(hours.min()), int(hours.max()) + 1
    ends = sorted(set(calls[end]) - {""})
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        first, last = st.slider(
            "Hours", *span, span, format="%02d:00", key=f"hours-{key}", label_visibility="collapsed"
        )
        wanted = len(ends) > 1 and st.multiselect(
            end_label,
            ends,
            key=f"ends-{key}",
            placeholder=f"{end_label} anywhere",
            label_visibility="collapsed",
        )
    calls = calls[calls["time_s"].between(first * 3600, last * 3600)]
    calls = calls[calls[end].isin(wanted)] if wanted else calls
    shown = {"Time": calls["time"].str[:5], "Line": calls["line"], end_label: calls[end]}
    frame = pd.DataFrame(
        {"Meet": True} | {k: c for k, c in shown.items() if c.ne("").any() or k == "Time"}
    )
    edited = st.data_editor(
        frame,
        key=f"ticks-{key}-{first}-{last}-{wanted}",
        hide_index=True,
        disabled=list(shown),
        column_config={
            "Meet": st.column_config.CheckboxColumn(width=50),
            "Time": st.column_config.Column(width=60),
        },
        height=min(35 * len(frame) + 38, 388),
    )
    return calls[edited["Meet"].fillna(False).astype(bool)]


def _riders(workspace: Workspace) -> None:
    scenario = workspace.scenario
    field_input(
        Settings,
        "buffer_min",
        label="Transfer margin, or safety buffer (min)",
        help="Cars reach the hub this long before each train.",
        **bound(
            workspace,
            "margin",
            scenario.settings.buffer_min,
            lambda own, minutes: own.with_settings(buffer_min=minutes),
        ),
    )
    field_input(
        Settings, "exit_min", **bound(workspace, "exit", scenario.settings.exit_min, with_exit)
    )
    met = meet_trains(scenario)

    def move() -> None:
        now = meet_trains(workspace.scenario)
        workspace.edit(lambda _: now.scenario)
        workspace.tell("success", moves_story(now))

    if met.moved:
        st.button(
            f"Move {counted(len(met.moved), 'party')} to a train",
            help="Their times are not those of any train. To the hub, each gets the first train "
            "that they can catch; from it, the last one that is in by their time.",
            on_click=acting(workspace, move),
            type="primary",
        )
    if met.stranded:
        say(stranded_story(met), "warning")
