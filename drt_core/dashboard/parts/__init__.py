"""What several pages are built from: the frame, the map, widgets and panels."""
