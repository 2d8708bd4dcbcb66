"""The trains at a place, from a GTFS feed. `station` is the way in."""
