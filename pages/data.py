"""Scenarios, map areas, trains and tables: everything that goes in or comes out."""

from drt_core.dashboard import frame
from drt_core.dashboard.views import (
    area,
    downloads,
    imports,
    library,
    made_up,
    observed,
    tables,
    trains,
)

with frame.page() as workspace:
    frame.heading(workspace, "Data")
    sections = {
        "Scenarios": library.scenarios,
        "Map area": area.choose,
        "Trains": trains.choose,
        "Riders and cars": tables.editors,
        "Import": imports.upload,
        "Make up riders": made_up.generator,
        "Traffic": observed.calibrate,
        "Export": downloads.offer,
    }
    frame.section("section", sections)(workspace)
