"""One plan in words."""
