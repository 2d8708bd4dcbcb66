"""The largest inputs that the planner accepts. docs/formats.md lists them for users."""

MEGABYTE = 1_000_000

MAX_PARTIES = 5_000
MAX_CARS = 2_000
MAX_STOPS = 2_000
MAX_HUBS = 100
MAX_SHIFTS = 6
MAX_RUNS = 100  # in one car's day
MAX_PROVABLE_PARTIES = 400  # past this the exact solver spends all its time on the plan
MAX_PERSONS = 1_000  # in one party, and seats in one car
MAX_WALK_M = 10_000
MAX_SET_DOWN_M = 2_000  # from its hub
MAX_CLOCK_H = 72
MAX_TEXT_LENGTH = 200
MAX_SCENARIO_BYTES = 400 * MEGABYTE  # room for the matrices of 2,000 parties and 1,000 cars
MAX_TABLE_BYTES = 100 * MEGABYTE
MAX_TABLE_ROWS = 250_000
MAX_LOG_DAYS = 4_000
MAX_DAYS = 400  # in one study
MAX_RIDERS_A_DAY = 5_000
MAX_ZONE_M = 30_000  # from the hub
MAX_POPULATION_CELLS = 50_000
MAX_CORNERS = 200_000  # of a zone, or of all districts of a population
MAX_TRAINS = 5_000  # departures and arrivals
MAX_FEED_BYTES = 400 * MEGABYTE
MAX_FEED_TABLE_BYTES = 2_000 * MEGABYTE  # unpacked
MAX_STOP_TIMES = 20_000_000
MAX_TABLE_COLUMNS = 300
MAX_WORKBOOK_BYTES = 300 * MEGABYTE  # unpacked
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_NESTING = 20
MAX_AREA_SIDE_KM = 60
MAX_AREA_NODES = 12_000_000
MAX_TABS = 100  # on one server
MAX_HELD_BYTES = 1_000 * MEGABYTE  # of plans and sweeps, in all tabs that are not at work
