"""Turn a table's rows into a scenario's riders, cars, stops, trains and zones."""
