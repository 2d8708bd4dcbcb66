"""Fixed lines: their timetables, who rides them, and loops to suggest."""
