"""Read any table file as sheets of cells. `file_kinds` is the entry point.

No other package decodes or unpacks a table file.
"""
