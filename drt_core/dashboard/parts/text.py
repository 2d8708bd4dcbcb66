"""Showing text. Streamlit reads Markdown in most places, so users' text goes through here."""

import math
import time
from collections.abc import Iterable
from html import escape
from typing import NamedTuple

import pandas as pd
import streamlit as st

from drt_core.figures.definitions import DEFINITIONS, Figures
from drt_core.figures.result import Result
from drt_core.model.scenario import Scenario
from drt_core.presentation.figure_format import show, with_hub_walk
from drt_core.presentation.sentences.long_ways import long_ways
from drt_core.presentation.sentences.names import figure_label
from drt_core.words import counted


class Tile(NamedTuple):
    """One figure as a page shows it, with its meaning as a tooltip."""

    label: str
    value: str
    meaning: str
    note: str = ""
    tone: str = ""  # "good" or "bad"


def say(text: str, style: str = "plain") -> None:
    """Show text as it is, in one of the styles of style.css.

    They are title, finding, soft, info, warning, error and success.
    """
    role = ' role="alert"' if style == "error" else ""
    st.html(f'<div class="drt-text {style}"{role}>{escape(text)}</div>')


def ago(moment_s: float) -> str:
    """Return how long ago a Unix time was, such as "2 hours ago"."""
    seconds = time.time() - moment_s
    for unit, length_s in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= length_s:
            return f"{counted(int(seconds // length_s), unit)} ago"
    return "just now"


def warn_of_long_ways(result: Result) -> None:
    if sentences := long_ways(result):
        say("\n\n".join(sentences), "warning")


def figure_tile(key: str, figures: Figures, scenario: Scenario) -> Tile:
    value = show(key, figures.get(key, math.nan), scenario.rates.currency)
    tile = Tile(
        figure_label(scenario, key), with_hub_walk(key, figures, value), DEFINITIONS[key].meaning
    )
    if key == "served_persons" and (behind := figures.get("unserved_persons")):
        return tile._replace(value=f"{tile.value} of {figures[key] + behind:,}", tone="bad")
    return tile


def tiles(items: Iterable[Tile], style: str = "strip") -> None:
    cells = "".join(
        f'<div class="tile {tile.tone}" tabindex="0"><span>{escape(tile.label)}</span>'
        f"<b>{escape(tile.value)}</b>{f'<small>{escape(tile.note)}</small>' if tile.note else ''}"
        f'<aside role="tooltip">{escape(tile.meaning)}</aside></div>'
        for tile in items
    )
    st.html(f'<div class="drt-tiles {style}">{cells}</div>')


def text_table(table: pd.DataFrame, chosen: str) -> None:
    """Show a few rows of words as they are, with the row of this index marked."""

    def cells(tag: str, texts: Iterable[object]) -> str:
        return "".join(f"<{tag}>{escape(str(text))}</{tag}>" for text in texts)

    rows = "".join(
        f'<tr class="{"chosen" if name == chosen else ""}">{cells("td", row)}</tr>'
        for name, row in table.iterrows()
    )
    st.html(f'<table class="drt-table"><tr>{cells("th", table.columns)}</tr>{rows}</table>')
