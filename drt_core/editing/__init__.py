"""What a click or a table's cell does to a scenario. Each edit returns a new scenario."""
