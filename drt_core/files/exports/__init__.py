"""Write plans and scenarios as workbooks, CSVs, GeoJSON and GPX."""
