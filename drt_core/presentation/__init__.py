"""What people read and see: sentences, tables, charts, maps and the report."""
