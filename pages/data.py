"""The steps of a study, and everything else that goes in or comes out."""

from drt_core.dashboard import frame
from drt_core.dashboard.views import (
    area,
    demand,
    downloads,
    imports,
    library,
    observed,
    steps,
    tables,
    trains,
    vans,
)

with frame.page() as workspace:
    frame.heading(workspace, "Data")
    sections = {
        "Scenarios": library.scenarios,
        "Map area": area.choose,
        "Trains": trains.choose,
        "Demand": demand.describe,
        "Vans": vans.describe,
        "Export": downloads.offer,
        "Import": imports.upload,
        "Riders and cars": tables.editors,
        "Traffic": observed.calibrate,
    }
    steps.chosen(workspace, sections)(workspace)
