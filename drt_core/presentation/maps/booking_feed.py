"""What each party of a dispatched day asked and was answered, in few words, for the playback."""

from drt_core.figures.result import Result
from drt_core.model.clock import show_clock
from drt_core.model.party import Party
from drt_core.presentation.maps.markers import Json
from drt_core.presentation.sentences.names import hub_name
from drt_core.presentation.sentences.stories import told_stop
from drt_core.routing.reasons.reason_wording import AT_BOOKING
from drt_core.words import sentence_case


def bookings_of(result: Result) -> list[Json]:
    """Return the bookings in the order of their answers. The evening before's have no time."""
    booked_s = result.problem.booked_s
    parties = sorted(result.scenario.demand, key=lambda party: booked_s.get(party.id, -1))
    return [
        {"id": party.id, "time": booked_s.get(party.id), "who": party.label}
        | {"persons": party.travellers if party.id in result.unserved else party.persons}
        | {"asks": _request(result, party)}
        | _answer(result, party)
        for party in parties
    ]


def _request(result: Result, party: Party) -> str:
    seats = f"{party.persons} seats " if party.persons > 1 else ""
    if train := result.train_of(party):
        way = "from" if party.from_hub else "for"
        return f"books {seats}{way} the {show_clock(train.time_s)} train"
    hub = hub_name(result.scenario, result.hub_for(party))
    return f"books {seats or 'a ride '}{'from' if party.from_hub else 'to'} {hub}"


def _answer(result: Result, party: Party) -> Json:
    if party.id in result.unserved:
        # The feed is read at the moment of booking, so it need not say when.
        gist, _, why = result.unserved[party.id].removeprefix(AT_BOOKING).partition("; ")
        return {"kind": "refused", "answer": f"Refused: {gist}", "why": sentence_case(why)}
    if (journey := result.journeys.get(party.id)) is None:
        return {"kind": "foot", "answer": "Near enough to walk"}
    stop = journey.stop
    from_s, to_s = result.told_s.get(party.id, (journey.board_s, journey.board_s))
    where, when = told_stop(result, journey), f"{show_clock(from_s)}–{show_clock(to_s)}"
    told = f"{when}, to {where}" if party.from_hub else f"{where}, {when}"
    promise = {"stop": stop.id, "due": from_s, "run": journey.run.serial}
    return {"kind": "accepted", "answer": f"Told: {told}"} | promise
