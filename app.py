"""The dashboard's entry point: `drt app`, or `streamlit run app.py`."""

from drt_core.dashboard.parts.frame import run_chosen_page

run_chosen_page()
