"""Turn a booking's single time, requested or actual, into a party's time window."""

from drt_core.files.tables.import_findings import Choices, Findings, Offer
from drt_core.files.tables.row_values import RowValues
from drt_core.files.tables.table import Table


def widen_to_windows(
    table: Table, rows: list[RowValues], for_trains: bool, choices: Choices, findings: Findings
) -> None:
    """Replace each row's pick-up and drop-off times with a window and a time to arrive by."""
    widened = dropped = 0
    for row in rows:
        values = row.values
        pick_up_s, drop_off_s = values.pop("pickup_time", None), values.pop("dropoff_time", None)
        tolerance_s = 60 * abs(values.get("tolerance_min", choices.tolerance_min))
        from_hub = values.get("direction") == "from_hub"
        if pick_up_s is not None and not ("earliest" in values and "latest" in values):
            widened += "latest" not in values and "tolerance_min" not in values
            # From the hub, `earliest` stands for the train, so it must be the time that was named.
            is_the_start = from_hub or "latest" in values
            earliest_s = pick_up_s if is_the_start else pick_up_s - tolerance_s
            values.setdefault("earliest", max(earliest_s, 0))
            values.setdefault("latest", pick_up_s + tolerance_s)
        if drop_off_s is not None and "arrive_by" not in values:
            # Beside a pick-up time it is no wish, but it does show which train was meant.
            if pick_up_s is None or (for_trains and not from_hub and drop_off_s > pick_up_s):
                values["arrive_by"] = drop_off_s
            else:
                dropped += 1
    if widened:
        minutes = f"{choices.tolerance_min:g} min"
        for_a_train = " Those who move to a train may be collected later, in time for it."
        findings.offers["tolerance_min"] = Offer(
            f"Riders are collected up to {minutes} before or after the time in column "
            f"{table.header_of('pickup_time')}; at the hub, up to {minutes} after it."
            + (for_a_train if for_trains else ""),
            choices.tolerance_min,
        )
    if dropped and not for_trains:
        findings.notes.append(
            f"Column {table.header_of('dropoff_time')} is not used where there is a pick-up time."
        )
