"""The server: how it starts, which requests it takes, and who is looking."""
