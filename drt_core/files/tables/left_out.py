"""Leave out rows that are not trips to plan: totals, hidden rows and cancelled bookings.

Each is counted and named in the findings. No-shows stay, since a car called for them.
"""

import re
from collections import Counter
from collections.abc import Callable
from functools import lru_cache

from drt_core.files.tables.import_findings import Choices, Findings, Offer, SkippedRow
from drt_core.files.tables.row_values import RowValues
from drt_core.files.tables.table import Table
from drt_core.words import counted, listed

_TOTAL = re.compile(
    r"(grand |sub-?|zwischen|gesamt)?(totals?|totale|sum|summe|gesamt(ergebnis)?"
    r"|итого|всего|合计|合計|总计|합계)\b"
)
_CANCELLED = re.compile(
    r"cancel|storn|ann?ul|no[\s_-]?show|reject|refus|declin|denied|\bvoid|deleted|withdrawn"
    r"|abgelehnt|abgesagt|nicht erschienen|取消|キャンセル|취소|отмен"
)
_NO_SHOW = re.compile(r"no[\s_-]?show|nicht erschienen")
_OF_THE_CAR = re.compile(r"(driver|vehicle|provider|fahrer|fahrzeug)[\W_]*(no|nicht)")
_NOT = re.compile(r"\b(not|non|nicht|un)[\s_-]?(cancel|storn)")
_NO_STOPS = ("2", "3", "4")  # entrances, nodes and boarding areas


def leave_out(
    rows: list[RowValues], is_out: Callable[[RowValues], object], why: str, findings: Findings
) -> tuple[list[RowValues], str]:
    """Drop the rows for which `is_out` holds, and record them in the findings.

    Return the remaining rows, and a sentence about the dropped ones that is empty if there are
    none.
    """
    kept: list[RowValues] = []
    out: list[RowValues] = []
    for row in rows:
        (out if is_out(row) else kept).append(row)
    findings.left_out += [SkippedRow(row.number, row.values.get("id", ""), why) for row in out]
    return kept, f"Left out {named(out, why)}." if out else ""


def named(rows: list[RowValues], why: str) -> str:
    """Return a phrase that counts the rows, gives the reason and names the first few."""
    word = rows[0].table.row_word

    def name(row: RowValues) -> str:
        place = f"{word} {row.number}"
        return f"{row.values['id'][:40]} ({place})" if "id" in row.values else place

    return f"{counted(len(rows), word)} ({why}): {listed(map(name, rows), 4)}"


def wanted_rows(
    table: Table, rows: list[RowValues], choices: Choices, findings: Findings
) -> list[RowValues]:
    """Return the rows to import, without totals and others that the choices leave out."""
    if choices.as_typed:
        return rows
    for row in rows if table.kind == "riders" else ():
        if any(map(_says_no_show, row.values.get("status", ()))):
            row.values["no_show"] = True
    everything, last = rows, rows[-1] if len(rows) > 2 else None
    for why, is_out in (
        ("a total", lambda row: _is_a_total(row, everything if row is last else [])),
        ("no place to board", lambda row: row.values.get("location_type") in _NO_STOPS),
    ):
        rows, sentence = leave_out(rows, is_out, why, findings)
        if sentence:
            findings.notes.append(sentence)
    for choice, why, is_out in (
        ("keep_hidden", "hidden by a filter or by hand", lambda row: row.number in table.hidden),
        ("keep_cancelled", "cancelled", _is_cancelled),
    ):
        if not getattr(choices, choice):
            rows, sentence = leave_out(rows, is_out, why, findings)
        else:
            taken_back = list(filter(is_out, rows))
            sentence = f"Took back {named(taken_back, why)}." if taken_back else ""
        if sentence:
            findings.offers[choice] = Offer(sentence, getattr(choices, choice))
    statuses = Counter(status for row in rows for status in row.values.get("status", ())[:1])
    if statuses:
        kept = (f"{status[:40]} ({count:,})" for status, count in statuses.most_common())
        findings.notes.append(f"Statuses that stay in: {listed(kept)}.")
    return rows


def _is_a_total(row: RowValues, everything: list[RowValues]) -> bool:
    """Whether a row holds a table's totals.

    A stop may be called Total too, but then it has a place, and its latitude is not the sum of the
    others'.
    """
    word = next((cell for cell in row.cells if cell != ""), None)
    if not (isinstance(word, str) and _TOTAL.match(word.casefold())):
        return False
    lat_key = "origin_lat" if row.table.kind == "cars" else "lat"
    if (lat := row.values.get(lat_key)) is None:
        at_a_stop = row.values.get("pickup_stop", word) != word or "dropoff_stop" in row.values
        return not (at_a_stop or "dropoff_lat" in row.values)
    others = sum(other.values.get(lat_key, 0) for other in everything[:-1])
    return bool(everything) and abs(lat - others) <= abs(others) / 1000


def _is_cancelled(row: RowValues) -> bool:
    """Whether no car called for a row's trip. Logs often close a no-show as cancelled, too."""
    statuses = row.values.get("status", ())
    says_so = "cancelled" in row.values or any(map(_says_cancelled, statuses))
    return says_so and not row.values.get("no_show")


@lru_cache(maxsize=1000)
def _says_no_show(status: str) -> bool:
    return bool(_NO_SHOW.search(status.casefold())) and not _OF_THE_CAR.search(status.casefold())


@lru_cache(maxsize=1000)
def _says_cancelled(status: str) -> bool:
    return bool(_CANCELLED.search(status.casefold())) and not _NOT.search(status.casefold())
