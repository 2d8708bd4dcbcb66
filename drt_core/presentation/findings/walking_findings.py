"""What walks gain over many days, in words."""

from drt_core.presentation.figure_format import show
from drt_core.presentation.findings.fleet_findings import fleet_name
from drt_core.studies.days.questions import WalkingStudy
from drt_core.studies.days.walking_gains import gains
from drt_core.words import counted, vehicle_noun

_SLIGHT_PERCENT = 1
_SOME_DAYS = 5  # with fewer, a range would be noise


def walking_answer(study: WalkingStudy) -> str:
    """Return what walks change on a typical day, and in the fleet that the target takes."""
    table, scenario = gains(study), study.walks.days.own
    fleet, more = fleet_name(study.walks, study.size), table["more_served_persons"]
    if not table["served_persons"].any():
        return "Nobody is served, with or without walks."
    sentences = [_fleets(study)]
    if len(same := table.dropna(subset="saved_min")):
        minutes, percent, cost = (
            same[f"saved_{key}"].median() for key in ("min", "percent", "cost")
        )
        time = "riders travel as long as door to door"
        if abs(minutes) >= 0.05:
            time = (
                f"all riders together travel {abs(minutes):,.1f} minutes ({abs(percent):.1f} %) "
                f"{'less' if minutes > 0 else 'more'} than door to door"
            )
        amount = show("service_cost", abs(cost), scenario.rates.currency)
        price = (
            f"{amount} a day {'less' if cost > 0 else 'more'}" if abs(cost) >= 0.005 else "the same"
        )
        story = f"On a typical day with walks and {fleet}, {time}, and the service costs {price}."
        daily = study.doors.mean(study.size, "service_cost")
        is_slight = max(abs(percent), 100 * abs(cost) / (daily or 1)) < _SLIGHT_PERCENT
        is_slight = is_slight and study.walks.answer == study.doors.answer
        sentences.insert(0, f"Hardly. {story}" if is_slight else story)
    if round(more.mean(), 1):
        change = f"{abs(more.mean()):.1f} riders a day {'more' if more.mean() > 0 else 'fewer'}"
        sentences.append(f"With walks, that fleet carries {change}.")
    return " ".join(filter(None, sentences))


def _fleets(study: WalkingStudy) -> str:
    walks, doors = study.walks.answer, study.doors.answer
    new, old = (size and fleet_name(study.walks, size) for size in (walks, doors))
    if new == old:
        return f"Either way the target takes {new}." if new else ""
    if new and old:
        return f"The target takes {new} with walks, and {old} without."
    return f"Only {'with' if new else 'without'} walks can the target be met, by {new or old}."


def walking_range(study: WalkingStudy) -> str:
    """Return how the gain from walks varies between days; empty if too few days compare."""
    table, scenario = gains(study), study.walks.days.own
    same, word = table.dropna(subset="saved_min"), vehicle_noun(scenario.cars)
    if len(same) < _SOME_DAYS:
        return ""

    def span(column: str, key: str) -> str:
        ends = (-float(same[column].quantile(share)) for share in (0.9, 0.1))
        low, high = (show(key, end, scenario.rates.currency, "+") for end in ends)
        return (low if low == high else f"{low} to {high}").replace("the same", "0")

    story = (
        f"On 8 days in 10 the change is {span('saved_min', 'total_min')} in travel time, and "
        f"{span('saved_cost', 'service_cost')} in cost."
    )
    saved = table["saved_vehicles"]
    fewer, more = int((saved > 0).sum()), int((saved < 0).sum())
    story += f" Walks save a {word} on {fewer or 'none'} of the {len(table):,} days"
    story += f", and take one more on {more}." if more else "."
    if unlike := int((table["more_served_persons"] != 0).sum()):
        story += f" On {counted(unlike, 'day')} other numbers are served, so those do not compare."
    return story
