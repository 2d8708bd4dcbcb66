"""What other booking rules would buy, in sentences."""

from typing import Any

import pandas as pd

from drt_core.model.settings import EVENING_BEFORE_MIN
from drt_core.presentation.sentences.names import fleet_in_words
from drt_core.studies.days.booking_rules import NOTICE, WINDOW, RuleStudy, rule_table
from drt_core.words import duration


def rule_label(key: str, value: float) -> str:
    """Return a rule's value as a slider or a chart shows it."""
    if key == NOTICE and value in (0, EVENING_BEFORE_MIN):
        return "Evening before" if value else "None"
    return duration(value) if value >= 60 else f"{value:g} min"


def rules_answer(study: RuleStudy) -> str:
    """Return how many are refused now, and which notice would surely refuse fewer."""
    scenario, table = study.days.own, rule_table(study, NOTICE)
    now = _own_row(study, table, NOTICE)
    lead = f"With {fleet_in_words(scenario)} and today's rules, "
    if not table["refused_a_day"].any():
        return f"{lead}nobody is refused, however late they book. No notice need be asked."
    sentences = [
        f"{lead}{now.refused_percent:.1f} % of riders are refused, {now.refused_a_day:.1f} a day."
    ]
    better = table[table["is_sure"] & (table["more_a_day"] < 0) & (table["value"] > now.value)]
    if len(on_the_day := better[better["value"] < EVENING_BEFORE_MIN]):
        first = on_the_day.iloc[0]
        sentences.append(
            f"Asking for {duration(first.value)} of notice makes that {first.refused_percent:.1f} "
            f"%, if the {first.sooner_percent:.0f} % who book later can keep to it."
        )
    elif now.value < table["value"].iloc[-2]:
        longest = duration(table["value"].iloc[-2])
        sentences.append(f"Asking for up to {longest} of notice makes no sure difference.")
    if now.value < EVENING_BEFORE_MIN:
        percent = table["refused_percent"].iloc[-1]
        sentences.append(f"If all booked by the evening before, it would be {percent:.1f} %.")
    if now.value:
        percent = table["refused_percent"].iloc[0]
        sentences.append(f"With no rule on notice, it would be {percent:.1f} %.")
    return " ".join(sentences)


def window_answer(study: RuleStudy) -> str:
    """Return how short the pick-up window can be, and what a longer one would buy."""
    table = rule_table(study, WINDOW)
    now, sure = _own_row(study, table, WINDOW), table[table["is_sure"]]
    worse = sure[(sure["more_a_day"] > 0) & (sure["value"] < now.value)]
    better = sure[(sure["more_a_day"] < 0) & (sure["value"] > now.value)]
    if study.days.own.settings.book_ahead_min >= EVENING_BEFORE_MIN:
        return "The pick-up window plays no part while all book by the evening before."
    if worse.empty and better.empty:
        first, last = table["value"].iloc[[0, -1]]
        return f"Pick-up windows from {first:g} to {last:g} min make no sure difference."
    longer = f"One longer than {now.value:g} min makes no sure difference."
    if len(better):
        longer = (
            f"One of {better.iloc[0].value:g} min refuses {better.iloc[0].refused_percent:.1f} %."
        )
    if worse.empty:
        return f"A shorter pick-up window makes no sure difference. {longer}"
    short = worse.iloc[-1]
    text = f"A pick-up window of {short.value:g} min refuses {short.refused_percent:.1f} %."
    return f"{text} {longer}" if now.value < table["value"].iloc[-1] else text


def _own_row(study: RuleStudy, table: pd.DataFrame, key: str) -> Any:
    return table[table["value"] == getattr(study.days.own.settings, key)].iloc[0]
