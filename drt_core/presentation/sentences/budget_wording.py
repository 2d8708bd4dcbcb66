"""The study's yearly figure, and what stands beside it wherever it goes."""

from drt_core.model.scenario import Scenario
from drt_core.model.study import Quote
from drt_core.presentation.figure_format import show
from drt_core.presentation.sentences.small_print import (
    placeholder_note,
)
from drt_core.words import counted

OTHER_DAY = "This day has other vans or settings than the study's roster."


def yearly(scenario: Scenario, amount: float) -> str:
    """Return a year's amount as every page and report writes it."""
    # A tie, which whole hours and round rates often make, goes up wherever the figure came from.
    return show("service_cost_per_year", round(amount, 2) + 0.005, scenario.rates.currency)


def budget_note(scenario: Scenario) -> str:
    """Return what stands beside every budget: its placeholders, and what it leaves out."""
    overhead = "No overhead is counted." if scenario.rates.overhead_percent is None else ""
    return f"{placeholder_note(scenario)} {overhead}".strip()


def year_in_words(scenario: Scenario, cost: float, subsidy: float) -> str:
    """Return a budget, such as "€236,000 a year, or €171,000 after fares"."""
    fares = " before fares"
    if scenario.rates.fare:
        fares = (
            f", or {yearly(scenario, subsidy)} after fares"
            if subsidy > 0
            else ", which fares cover"
        )
    return f"{yearly(scenario, cost)} a year{fares}"


def quote_in_words(scenario: Scenario, quote: Quote) -> str:
    """Return a sentence on the study's budget, to stand beside the figures of one day."""
    budget = year_in_words(scenario, quote.cost_per_year, quote.subsidy_per_year)
    which = {"recommended": "", "own": "edited "}.get(pick := scenario.study.pick, f"{pick} ")
    story = f"The study's {which}roster of {counted(len(quote.roster), 'van')} costs {budget}."
    if overhead_percent := scenario.rates.overhead_percent:
        story += f" Unlike one day's cost, that includes {overhead_percent:g} % overhead."
    return story
