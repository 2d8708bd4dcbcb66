"""From OpenStreetMap data to travel times, paths and a base map."""
