"""What a plan means for people: the figures, tables and words that every output shares."""
