import re

from playwright.sync_api import expect

from tests.files.reading import BASE
from tests.tiny_feed import feed

LOG = """Ref,Status,Pickup stop,Dropoff stop,Requested time
A,booked,1,0,03/04/2031 07:10
B,cancelled,2,0,03/04/2031 07:12
<b>C</b>,booked,0,2,03/04/2031 17:14
D,booked,2,0,04/04/2031 07:40
"""
STOPS = "id,lat,lon\n0,47.17,9.51\n1,47.158,9.512\n2,47.16,9.511"


def put(visitor, name, content, box=0):
    content = content.encode() if isinstance(content, str) else content
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    visitor.page.locator("input[type=file]").nth(box).set_input_files(file)


def pick(visitor, label, option):
    visitor.page.get_by_role("combobox", name=re.compile(label)).first.click()
    visitor.page.get_by_role("option", name=option).click()
    visitor.settle()


def test_from_a_feed_and_a_booking_log_to_riders_on_their_trains(visit, visitor):
    saved, page = visit("data", BASE), visitor.page
    visitor.press("Trains")
    put(visitor, "feed.zip", feed())
    visitor.press("Meet 3 departures and 4 arrivals")  # the buses are not among them
    assert [call.time for call in saved().trains[:2]] == ["07:29", "07:30"]

    visitor.press("Import")
    put(visitor, "log.csv", LOG)
    pick(visitor, "Order of day and month", "3 April")
    put(visitor, "stops.csv", STOPS, box=1)
    expect(page.get_by_text("The table has 2 days")).to_be_visible()
    pick(visitor, "Day", "Thu 2031-04-03: 2 parties")
    visitor.press("Take cancelled trips back")
    visitor.press("Import 3 parties")
    trains = {party.id: party.arrive_by or party.earliest for party in saved().demand}
    assert trains == {"A": "07:30", "B": "07:30", "<b>C</b>": "17:10"}

    pick(visitor, "Day of the booking log", "2031-04-04")
    assert [(party.id, party.arrive_by) for party in saved().demand] == [("D", "08:00")]
    visitor.go_to("Plan")
    visitor.marker("D").dispatch_event("click")
    pick(visitor, "Train leaves at", "07:30 · S3 to Far North")
    assert saved().demand[0].arrive_by == "07:30"


def test_a_suggested_coordinate_system_and_its_file_hold_through_later_clicks(visit, visitor):
    saved = visit("data", BASE)
    visitor.press("Import")
    put(visitor, "t.csv", "Easting,Northing,Day\n2757840,1224207,Mon\n2757000,1224000,Tue")
    pick(visitor, "Coordinate system", "EPSG:2056")
    visitor.press("Trains")
    visitor.press("Import")
    expect(visitor.page.get_by_text("Still open: t.csv")).to_be_visible()
    pick(visitor, "Day", "Mon")
    visitor.press("Import 1 party")
    assert round(saved().demand[0].lat, 3) == 47.15
    expect(visitor.page.get_by_text("Still open")).to_have_count(0)
