"""A plan's numbers: its journeys and days, and the figures that sum them up."""
