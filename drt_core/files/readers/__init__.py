"""Any table file as grids of cells. Nothing else decodes or unpacks one; `sheets` is the way in."""
