"""Planners' own files: tables in, results out, and whole scenarios between colleagues."""
