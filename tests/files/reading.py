"""Read a table as the importer does, and damage a file as a disk or a mail might."""

from hypothesis import strategies as st

from drt_core import InputError, Scenario
from drt_core.files.imports.importing import import_day, read_stops
from drt_core.files.imports.rows_by_day import read_rows_by_day
from drt_core.files.tables.import_findings import Choices
from drt_core.files.tables.table import find_table

BASE = Scenario.from_dict({"hub": {"id": "M", "lat": 47.17, "lon": 9.51}})
DAMAGE = st.tuples(st.floats(0, 1), st.binary(max_size=4), st.booleans())


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def read(content, kind="riders", base=BASE, encoding=None, sheet=None, stops=None, **options):
    choices, places = Choices(**options), []
    if stops:
        places, _ = read_stops(base, find_table("stops", as_bytes(stops), "s"), choices)
    table = find_table(kind, as_bytes(content), "t", encoding, sheet)
    return import_day(base, read_rows_by_day(base, table, choices, stops=places), choices)


def said(reading):
    findings = reading.findings
    return " ".join([*findings.notes, *(offer.text for offer in findings.offers.values())])


def times(reading):
    assert reading.messages() == []
    return [(p.earliest, p.latest, p.arrive_by) for p in reading.scenario.demand]


def damaged(content, where, junk, cut):
    content, place = as_bytes(content), int(where * len(as_bytes(content)))
    return content[:place] + junk + (b"" if cut else content[place + len(junk) :])


def outcome_of(content, **options):
    """A scenario or our own words. Any other exception fails the test."""
    try:
        reading = read(content, **options)
    except InputError as error:
        return str(error)
    return reading.messages() or reading.scenario
