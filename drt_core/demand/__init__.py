"""Days of riders that are drawn from a description, from a log, or from the riders there are."""
