"""The user's work on disk: scenarios, and the best plan found for each."""
