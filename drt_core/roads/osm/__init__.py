"""OpenStreetMap itself: its files, its servers, and what its tags mean."""
