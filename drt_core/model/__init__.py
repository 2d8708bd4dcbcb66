"""The records that files hold: scenarios, their parts, and plans."""
