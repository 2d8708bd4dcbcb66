"""Read the trains at a place from a GTFS feed. `station_timetable` is the entry point."""
