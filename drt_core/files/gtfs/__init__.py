"""Read a GTFS feed: the trains at a place in `station_timetable`, and its `bus_routes`."""
