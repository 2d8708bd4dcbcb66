"""The steps of a study, and everything else that goes in or comes out."""

from drt_core.dashboard.data_page import (
    area_step,
    demand_step,
    import_preview,
    scenario_list,
    steps,
    table_editors,
    traffic_fit,
    trains_step,
    vans_step,
)
from drt_core.dashboard.parts import downloads, frame

with frame.page() as workspace:
    frame.heading(workspace, "Data")
    sections = {
        "Scenarios": scenario_list.scenarios,
        "Map area": area_step.choose,
        "Trains": trains_step.choose,
        "Demand": demand_step.describe,
        "Vans": vans_step.describe,
        "Export": downloads.offer,
        "Import": import_preview.upload,
        "Riders and cars": table_editors.editors,
        "Traffic": traffic_fit.calibrate,
    }
    steps.chosen(workspace, sections)(workspace)
