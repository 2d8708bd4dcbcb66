"""The Streamlit side. Nothing outside this package, app.py and pages/ imports Streamlit."""
