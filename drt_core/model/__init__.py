"""Scenarios, plans and the rules that tie them together."""
