"""Understand a table: its header, what each column means, and each cell's value."""
