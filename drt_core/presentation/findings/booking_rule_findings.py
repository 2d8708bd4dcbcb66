"""What other booking rules would buy, in sentences."""

from typing import Any

import pandas as pd

from drt_core.model.settings import EVENING_BEFORE_MIN
from drt_core.presentation.sentences.names import fleet_in_words
from drt_core.studies.days.booking_rules import FLEET, NOTICE, WINDOW, RuleStudy, rule_table
from drt_core.words import counted, duration, sentence_case, vehicle_noun

_WHY_THE_EVENING = (
    "With any notice on the day, riders are still answered in turn, and an early booking keeps "
    "its seat even where it costs two later ones theirs. Only the evening before can all be "
    "planned together. Whoever must book sooner is assumed to do so, and not to stay away."
)
_TELLING_DAYS = 10  # with fewer, to find no sure difference says little


def rule_label(key: str, value: float) -> str:
    """Return a rule's value as a slider or a chart shows it."""
    if key == NOTICE and value in (0, EVENING_BEFORE_MIN):
        return "Evening before" if value else "None"
    return duration(value) if value >= 60 else f"{value:g} min"


def rules_answer(study: RuleStudy) -> str:
    """Return how many are refused now, and which notice would surely refuse fewer."""
    scenario, table = study.days.own, rule_table(study, NOTICE)
    now = _own_row(study, table, NOTICE)
    kind = "made-up day" if study.days.is_made_up() else "logged day"
    days = f"{counted(study.n_days, kind)} of about {study.days.riders_per_day:,.0f} riders"
    lead = f"On {days} with {fleet_in_words(scenario)}, "
    if not table["refused_a_day"].any():
        return f"{lead}nobody is refused, so notice would buy nothing there."
    sentences = [f"{lead}{_share(now)} are refused, {now.refused_a_day:.1f} a day."]
    longer = table[(table["value"] > now.value) & (table["value"] < EVENING_BEFORE_MIN)]
    # A gain that is lost again with more notice was luck.
    lasts = longer["more_percent"][::-1].cummax()[::-1] < 0
    if len(better := longer[longer["is_sure"] & lasts]):
        first = better.iloc[0]
        sentences.append(
            f"The shortest notice that surely helps is {duration(first.value)}. It makes that "
            f"{_share(first)}, if the {first.sooner_percent:.0f} % who book later keep to it."
        )
    elif len(longer) and study.n_days >= _TELLING_DAYS:
        longest = duration(longer["value"].iloc[-1])
        sentences.append(f"Asking for up to {longest} of notice makes no sure difference.")
    if now.value < EVENING_BEFORE_MIN:
        sentences.append(
            f"If all booked by the evening before, it would be {_share(table.iloc[-1])}."
        )
    if now.value:
        sentences.append(f"With no rule on notice, it would be {_share(table.iloc[0])}.")
    more = rule_table(study, FLEET)
    if len(more) and more["is_sure"].iloc[0]:
        noun = vehicle_noun(scenario.cars)
        sentences.append(
            f"With one more {noun} and no new rule, it would be {_share(more.iloc[0])}."
        )
    return " ".join(sentences)


def window_answer(study: RuleStudy) -> str:
    """Return which other pick-up windows surely refuse fewer or more than the present one."""
    if study.days.own.settings.book_ahead_min >= EVENING_BEFORE_MIN:
        return "The pick-up window plays no part while all book by the evening before."
    table = rule_table(study, WINDOW)
    now, sure = _own_row(study, table, WINDOW), table[table["is_sure"]]
    better = sure[(sure["more_percent"] < 0) & (sure["value"] > now.value)].head(1)
    worse = sure[(sure["more_percent"] > 0) & (sure["value"] < now.value)].tail(1)
    lead = f"Riders are now told a pick-up window of {now.value:g} min."
    if better.empty and worse.empty:
        if study.n_days < _TELLING_DAYS:
            return f"{lead} It takes more days to tell what another would do."
        first, last = table["value"].iloc[[0, -1]]
        return f"{lead} Others from {first:g} to {last:g} min make no sure difference."
    changes = [
        f"one of {row.value:g} min {_share(row)}" for row in pd.concat([better, worse]).itertuples()
    ]
    changes[0] = changes[0].replace(" min ", " min would refuse ")
    gains_nothing = better.empty and now.value < table["value"].iloc[-1]
    rest = " A longer one makes no sure difference." if gains_nothing else ""
    return f"{lead} {sentence_case(', and '.join(changes))}.{rest}"


def charts_note(study: RuleStudy) -> str:
    """Return how to read the study's charts, and what they assume."""
    return f"Blue is the present rule. {luck_note(study)} {_WHY_THE_EVENING}"


def luck_note(study: RuleStudy) -> str:
    """Return how large a difference between two bars can be by chance alone."""
    points = rule_table(study, NOTICE)["chance_percent"].iloc[0]
    if study.n_days < _TELLING_DAYS:
        return "With so few days, any difference between two bars may be luck."
    if pd.isna(points):
        return ""
    return (
        f"Bars within about {max(points, 0.1):.1f} points of each other may differ by luck alone."
    )


def _share(row: Any) -> str:
    return f"{row.refused_percent:.1f}\N{NO-BREAK SPACE}%"


def _own_row(study: RuleStudy, table: pd.DataFrame, key: str) -> Any:
    return table[table["value"] == getattr(study.days.own.settings, key)].iloc[0]
