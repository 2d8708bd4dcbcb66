"""What a comparison of options says: which is best, whom each leaves out, and its crossings."""

import math

from drt_core.editing.suggested_lines import has_own_lines
from drt_core.model.option_terms import OptionKind
from drt_core.presentation.figure_format import show
from drt_core.presentation.findings.roster_findings import NAMES as ROSTER_NAMES
from drt_core.presentation.sentences.budget_wording import yearly
from drt_core.routing.reasons.out_of_reach import because
from drt_core.studies.options.compared import ABOUT_THE_SAME, Comparison, Lead
from drt_core.studies.options.option_figures import OptionFigures
from drt_core.words import agreeing, counted, listed, sentence_case, spelled

NAMES: dict[OptionKind, str] = {
    "vans": "Vans on demand",
    "line": "A fixed line",
    "taxi": "Taxi vouchers",
    "neighbours": "Neighbours' cars",
}
_SHORT: dict[OptionKind, str] = {
    "vans": "vans",
    "line": "a fixed line",
    "taxi": "taxis",
    "neighbours": "neighbours' cars",
}
_NOTICEABLE_PERCENT, _NOTICEABLE_MIN = 3, 1


def _verb(kind: OptionKind, plural: str) -> str:
    """Return a verb as it follows an option's name."""
    return {"carry": "carries", "are": "is"}.get(plural, f"{plural}s") if kind == "line" else plural


def _they(kind: OptionKind) -> str:
    return "it" if kind == "line" else "they"


def share_in_words(percent: float) -> str:
    """Return a share of riders as people say it: "one rider in five", or else "62 % of riders"."""
    if 8 <= percent <= 50 and abs(100 / (n := round(100 / percent)) - percent) <= 1.5:
        return f"one rider in {spelled(n).lower()}"
    return f"{percent:.0f} % of riders" if percent >= 0.5 else "under 1 % of riders"


def carried_in_words(percent: float) -> str:
    """Return a share in whole points, which is 100 only if nobody is left out."""
    return "–" if math.isnan(percent) else f"{min(round(percent), 100 - (percent < 100))} %"


def _against_vans(
    kind: OptionKind, percent: float, slower_min: float, vans_percent: float
) -> list[str]:
    """Return clauses such as "leaves out one rider in five" and "takes 6 minutes longer"."""
    parts = []
    if percent <= vans_percent - _NOTICEABLE_PERCENT:
        parts.append(f"{_verb(kind, 'leave')} out {share_in_words(100 - percent)}")
    if (minutes := round(slower_min)) >= _NOTICEABLE_MIN:
        parts.append(f"{_verb(kind, 'take')} {counted(minutes, 'minute')} longer")
    return parts


def _with(story: str, is_cheaper: bool, drawbacks: list[str]) -> str:
    """Return a clause on cost with an option's drawbacks, which only to a saving are a "but"."""
    if is_cheaper and drawbacks:
        return f"{story}, but {listed(drawbacks)}"
    return f"{story}, and {drawbacks[0]}" if len(drawbacks) == 1 else listed([story, *drawbacks])


def _drawbacks(found: Comparison, kind: OptionKind) -> list[str]:
    own, vans = found.options[kind], found.options["vans"]
    slower_min = round(own.journey_min) - round(vans.journey_min) if own.riders else 0
    return _against_vans(kind, own.carried_percent, slower_min, vans.carried_percent)


def verdict(found: Comparison) -> str:
    """Return which option is the best use of the money, and why. Empty until all four are known."""
    if len(found.options) < len(NAMES) or not (vans := found.options["vans"]).riders:
        return ""
    best, rival, scenario = found.best, found.rival, found.scenario
    if rival is None:
        return "Vans on demand are the best choice here: nothing else can do the same job."
    own, name = found.options[rival], _SHORT[rival]
    lead = "Vans are not the best choice here."
    if best != rival:
        same = f"Vans and {name} cost about the same here."
        lead = "Vans on demand are the best choice here." if best else same
    theirs, ours = (yearly(scenario, each.cost_per_year) for each in (own, vans))
    costs = f"{sentence_case(name)} {_verb(rival, 'cost')} {theirs} a year against the vans' {ours}"
    if (quicker_min := round(vans.journey_min) - round(own.journey_min)) >= _NOTICEABLE_MIN:
        joint = "but" if best == "vans" else "and"
        costs += f", {joint} {_verb(rival, 'are')} {counted(quicker_min, 'minute')} quicker"
    else:
        costs = _with(costs, own.cost_per_year < vans.cost_per_year, _drawbacks(found, rival))
    if rival == "taxi" and best != "vans":
        costs += f", if {counted(own.vehicles, 'taxi')} can be had at once"
    elif rival == "neighbours" and best != "vans":
        costs += f", if {counted(own.vehicles, 'commuter takes', 'commuters take')} part every day"
    return f"{lead} {costs}.{_for_all(found, rival)}"


def _for_all(found: Comparison, rival: OptionKind) -> str:
    """Return a sentence on the cost of carrying everyone, if the cheaper one carries fewer."""
    pair = found.options[rival], found.options["vans"]
    cheaper, dearer = sorted(pair, key=lambda option: option.cost_per_year)
    is_close = found.best != cheaper.kind and cheaper.cost_per_year < 0.97 * dearer.cost_per_year
    if not is_close and cheaper.carried_percent > dearer.carried_percent - _NOTICEABLE_PERCENT:
        return ""
    kinds: tuple[OptionKind, ...] = (rival, "vans")
    theirs, ours = (yearly(found.scenario, found.cost_for_all(kind)) for kind in kinds)
    if rival == "taxi":
        return f" With taxis for those whom they leave out, the vans come to {ours}."
    return f" With taxis for all who are left out, that is {theirs} against {ours}."


def others_story(found: Comparison) -> str:
    """Return why the other options are no better, and what less of them or a mix would do."""
    if not verdict(found):
        return ""
    lines, vans = [_leaner_vans(found)], found.options["vans"]
    for kind, own in found.options.items():
        if kind not in ("vans", found.rival) and own.riders:
            is_cheaper = own.cost_per_year < vans.cost_per_year
            story = f"{sentence_case(_SHORT[kind])} {_verb(kind, 'cost')} "
            story += "less than vans" if is_cheaper else "more than vans"
            lines += [
                f"{_with(story, is_cheaper, _drawbacks(found, kind))}.",
                _as_a_mix(found, kind),
            ]
        if kind == "line":
            lines.append(_for_the_same_money(found))
    return " ".join(filter(None, lines))


def _as_a_mix(found: Comparison, kind: OptionKind) -> str:
    if (whole := found.cost_for_all(kind)) >= found.cost_for_all(found.best or "vans"):
        return ""
    but = ", but only if the commuters take part every day" if kind == "neighbours" else ""
    return (
        f"With taxis for the rest {_they(kind)} would come to {yearly(found.scenario, whole)} a "
        f"year, the least of all{but}."
    )


def _leaner_vans(found: Comparison) -> str:
    """Return what a smaller roster with taxis would cost, where the quoted one does not win."""
    wholes = {n: v.cost_per_year + found.taxis_for_the_rest(v) for n, v in found.rosters.items()}
    if found.best == "vans" or not wholes:
        return ""
    name = min(wholes, key=wholes.__getitem__)
    if wholes[name] > (1 - ABOUT_THE_SAME) * found.cost_for_all("vans"):
        return ""
    return (
        f"The {ROSTER_NAMES[name].lower()} roster, with taxis for whom it leaves out, would come "
        f"to {yearly(found.scenario, wholes[name])}."
    )


def _for_the_same_money(found: Comparison) -> str:
    """Return what a suggested line would carry if it cost no more than the vans."""
    line, suggested = found.options["line"], found.scenario.options.suggested
    if not (suggested and line.vehicles) or has_own_lines(found.scenario):
        return ""
    a_bus, budget = line.cost_per_year / line.vehicles, found.options["vans"].cost_per_year
    within = [step for step in suggested.with_fewer if step[0] * a_bus <= budget]
    if not within or line.cost_per_year <= budget:
        return ""
    buses, percent = within[-1]
    return (
        f"For the vans' money, {counted(buses, 'bus', 'buses')} would carry about {percent:.0f} %."
    )


def taxi_story(found: Comparison) -> str:
    """Return how many taxis it takes, and the fare at which they would cost as much as vans."""
    taxi, vans = found.options["taxi"], found.options.get("vans")
    if not taxi.riders:
        return ""
    ride = taxi.running_cost * taxi.n_days / sum(not party.cause for party in taxi.parties)
    story = (
        f"The busiest train of a usual day takes {counted(taxi.vehicles, 'taxi')} at once. The "
        f"average fare is {amount_in_words(found, ride)} for a whole party"
    )
    rest = found.taxis_for_the_rest(vans) if vans else math.inf
    if vans and vans.riders and rest < taxi.cost_per_year:
        even = ride * vans.cost_per_year / (taxi.cost_per_year - rest)
        story += f", and at {amount_in_words(found, even)} taxis and vans would cost the same"
    return f"{story}."


def amount_in_words(found: Comparison, amount: float) -> str:
    return show("service_cost_per_rider", amount, found.scenario.rates.currency)


def left_out_story(option: OptionFigures) -> str:
    """Return whom an option leaves out, by cause."""
    if not (causes := option.left_out):
        return "Nobody is left out."
    whole = option.needing * option.n_days / 100
    parts = [
        f"{n / whole:.0f} % because {why}" for why, n in causes.most_common() if n >= whole / 2
    ]
    share = share_in_words(100 - option.carried_percent)
    if len(parts) < 2:
        return f"Left out: {share}, {because(causes)}."
    return f"Left out: {listed(parts)}."


def option_story(found: Comparison, kind: OptionKind) -> str:
    """Return what one option is, what it carries and what it costs."""
    own = found.options[kind]
    if not own.riders:
        return found.line_fault if kind == "line" and found.line_fault else _nobody(found, kind)
    loops = counted(len(found.timetables), "loop")
    trips = counted(sum(len(each.departs_s) for each in found.timetables), "trip")
    hours = sum(each.bus_hours for each in found.timetables)
    buses = counted(own.vehicles, "bus", "buses")
    who = {
        "vans": counted(own.vehicles, "van"),
        "line": f"{buses} on {loops}, with {trips} in {hours:g} paid hours,",
        "taxi": f"Up to {counted(own.vehicles, 'taxi')} at once",
        "neighbours": counted(own.vehicles, "commuter"),
    }[kind]
    return (
        f"{who} {agreeing(own.vehicles, 'carries', 'carry')} "
        f"{carried_in_words(own.carried_percent)} of riders, for "
        f"{yearly(found.scenario, own.cost_per_year)} a year. A journey takes "
        f"{own.journey_min:.0f} min between door and train."
    )


def _nobody(found: Comparison, kind: OptionKind) -> str:
    if kind == "line" and not found.timetables:
        return "There is no line."
    return f"{NAMES[kind]} would carry nobody."


def crossings(found: Comparison) -> str:
    """Return at which demand which option costs least a rider; empty until that is known."""
    if not (leads := found.leads):
        return ""

    def riders(scale: float) -> str:
        exact = scale * found.riders_per_day
        step = 1 if exact < 20 else 5 if exact < 100 else 10 if exact < 1000 else 100
        return f"{round(exact / step) * step:,}"

    def told(lead: Lead, words: str) -> str:
        middle, kind = math.sqrt(lead.low * lead.high), lead.kind
        own, vans = found.at(kind, middle), found.at("vans", middle)
        slower_min = own.journey_min - vans.journey_min
        but = listed(_against_vans(kind, own.carried_percent, slower_min, vans.carried_percent))
        return f"{words}{but and f', but {_they(kind)} {but}'}."

    first, *later = leads
    when = f"Under about {riders(first.high)} riders a day"
    if not later:
        when = f"From about {riders(first.low)} to {riders(first.high)} riders a day"
    lines = [told(first, f"{when}, {_SHORT[first.kind]} {_verb(first.kind, 'cost')} least a rider")]
    for lead in later:
        when = "Above that" if lead is later[-1] else f"From there to {riders(lead.high)},"
        lines.append(
            told(lead, f"{when} {_SHORT[lead.kind]} {'does' if lead.kind == 'line' else 'do'}")
        )
    led = {lead.kind for lead in leads}
    lines += [
        f"{sentence_case(_SHORT[kind])} {_verb(kind, 'cost')} less still at your demand, but "
        f"{_verb(kind, 'carry')} only {carried_in_words(own.carried_percent)}."
        for kind, own in found.options.items()
        if kind not in led
        and own.cost_per_rider < min(found.options[k].cost_per_rider for k in led)
    ]
    return " ".join(lines)
