"""Scenarios, map areas and tables: everything that goes in or comes out."""

from drt_core.dashboard import frame
from drt_core.dashboard.views import area, downloads, imports, library, made_up, tables

with frame.page() as workspace:
    frame.heading(workspace, "Data")
    sections = {
        "Scenarios": library.scenarios,
        "Map area": area.choose,
        "Riders and cars": tables.editors,
        "Import": imports.upload,
        "Make up riders": made_up.generator,
        "Export": downloads.offer,
    }
    frame.section("section", sections)(workspace)
