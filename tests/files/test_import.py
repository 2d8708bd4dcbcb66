import datetime as dt
import io
import itertools
import json

import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from odf import opendocument
from odf.table import TableRow

from drt_core import InputError, load_scenario
from drt_core.files.archives import zipped
from drt_core.files.exports.scenario_tables import frame_of, table_of, template
from drt_core.files.exports.spreadsheets import table_csv, tables_workbook
from drt_core.files.imports.importing import import_table
from drt_core.files.tables.table import find_table
from tests.files.reading import BASE, DAMAGE, damaged, outcome_of, read, said
from tests.tiny import on_a_line, with_awkward_names

CLEAN = """id,name,lat,lon,persons,earliest,latest
007,Größe,47.15,9.52,2,06:30,07:00
D2,Café,47.16,9.5,1,18:05,18:30
"""


def grid(time):
    return [
        ["Riders", *[None] * 6],
        [None] * 7,
        CLEAN.splitlines()[0].split(","),
        ["007", "Größe", 47.15, 9.52, 2, time(6, 30), time(7, 0)],
        ["D2", "Café", 47.16, 9.5, 1, time(18, 5), time(18, 30)],
    ]


def xlsx(time):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes come first"])
    sheet = book.create_sheet("Data")
    for row in grid(time):
        sheet.append(row)
    sheet["A4"].value, sheet["A4"].number_format = 7, "000"
    book.save(content)
    return content.getvalue()


def xls():
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet, clock = book.add_sheet("s"), xlwt.easyxf(num_format_str="hh:mm")
    for r, row in enumerate(grid(dt.time)):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell, *[clock] * isinstance(cell, dt.time))
    book.save(content)
    return content.getvalue()


def ods():
    content = io.BytesIO()
    pd.DataFrame(grid("{:02}:{:02}".format)).to_excel(
        content, engine="odf", header=False, index=False
    )
    return content.getvalue()


def geojson():
    header, *rows = grid("{}:{:02}".format)[2:]
    features = [
        {
            "type": "Feature",
            "id": 99,
            "geometry": {"type": "Point", "coordinates": [row[3], row[2]]},
        }
        | {"properties": dict(zip(header, row, strict=True)) | {"lat": 0}}
        for row in rows
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


FORMS = {
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "gb18030")
    },
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "tabs and CRLF": CLEAN.replace(",", "\t").replace("\n", "\r\n"),
    "title and gaps": "sep=,\nRiders, Monday\n\n" + CLEAN.replace("\n", "\n,,,\n"),
    "spaces": CLEAN.replace(",", " , "),
    "headers": CLEAN.replace(
        "id,name,lat,lon,persons", "Demand Point,NAME,Latitude (°),lng,Number of Persons"
    ),
    "am and pm": CLEAN.replace("06:30", "6:30 AM")
    .replace("18:05", "6:05 p.m.")
    .replace("07:00", "7am"),
    "dots": CLEAN.replace(":", "."),
    "no colon": CLEAN.replace(":", ""),
    "dates": CLEAN.replace(",06:30", ",2026-03-02T06:30:00").replace(",07:00", ",2026-03-02 07:00"),
    "one cell": "id;name;coordinates;pax;Time Window\n007;Größe;47,15 9,52;2;6:30-7:00\n"
    'D2;Café;"POINT(9.5 47.16)";1;6:05–6:30 PM',
    "degrees": CLEAN.replace("47.15", "47°09'N").replace("9.52", "9.52° E"),
    "xlsx times": xlsx(dt.time),
    "xlsx date-times": xlsx(lambda h, m: dt.datetime(2026, 3, 2, h, m)),
    "xlsx day fractions": xlsx(lambda h, m: (h * 60 + m) / 1440),
    "xlsx 6.3": xlsx(lambda h, m: h + m / 100),
    "xls": xls(),
    "ods": ods(),
    "geojson": geojson(),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_people_save_it_equals_the_clean_one(form):
    reading = read(FORMS[form])
    assert reading.messages() == []
    assert reading.scenario == read(CLEAN).scenario
    assert (reading.scenario.demand[0].id, reading.scenario.demand[1].earliest) == ("007", "18:05")


@pytest.mark.parametrize(
    ("name", "codec"),
    [
        *(("重庆", "gb18030"), ("李", "gbk"), ("陳大文", "big5")),
        *(("Müller", "cp1252"), ("Émile", "cp1252"), ("Größe", "cp1252"), ("Conceição", "cp1252")),
        *(
            ("Иванов", "cp1251"),
            ("Ольга", "koi8-r"),
            ("Łódź Kraków", "cp1250"),
            ("Αθήνα", "cp1253"),
        ),
        *(("山田太郎", "cp932"), ("田中", "cp932"), ("さくら", "euc_jp"), ("김민수", "cp949")),
    ],
)
def test_a_short_table_is_read_in_the_right_code_page(name, codec):
    assert read(f"name,lat,lon\n{name},47.1,9.5".encode(codec)).scenario.demand[0].name == name


def test_the_other_likely_readings_are_offered_with_the_same_words():
    table = find_table("riders", "name,lat,lon\n山田太郎,47.1,9.5".encode("euc_jp"), "t")
    assert ("euc_jis_2004", "山田太郎") in table.encodings
    assert len({sample for _, sample in table.encodings}) == len(table.encodings) > 1


def test_a_stray_byte_in_utf8_is_named_and_spoils_no_names():
    with pytest.raises(InputError, match="line 4: a character is not UTF-8"):
        read(CLEAN.replace("Café", "Crème brûlée").encode() + b"D3,\xfc,47.1,9.5")


def test_another_encoding_can_be_named():
    assert (
        read("name,lat,lon\nŁódź,47.1,9.5".encode("cp1250"), encoding="cp1250")
        .scenario.demand[0]
        .name
        == "Łódź"
    )


def test_every_fault_is_reported_at_once_with_row_column_and_value():
    reading = read(
        "id,lat,lon,pax,earliest,latest\nA,47.1,9.5,two,6.5,\n\nA,,9.5,-1,07:00,\nB,47.1,9.5,NaN,,\nC,47.1,9.5,1,07:00,06:30\nD,47,1,9,5,1,7,8"
    )
    assert reading.scenario is None
    assert {fault[:3] for fault in reading.findings.faults} >= {
        (2, "pax", "two"), (2, "earliest", "6.5"), (4, "id", "A"), (4, "lat", ""), (4, "pax", "-1"),
        (5, "pax", "NaN"), (6, "latest", "06:30"), (7, "column 8", "8"),
    }  # fmt: skip


def test_swapped_coordinates_are_noticed_and_can_be_swapped():
    swapped = CLEAN.replace("lat,lon", "lon,lat")
    assert (read(swapped).findings.offers["swap"].is_open, read(swapped).scenario) == (True, None)
    assert read(swapped, swap=True).scenario == read(CLEAN).scenario
    assert "swapped in this row" in read(CLEAN + "D3,,9.5,47.1").messages()[0]


def test_projected_metres_are_named():
    assert "projected metres" in read("x,y\n2756800,1226000").messages()[0]


def test_two_columns_for_one_thing_are_ambiguous():
    assert "persons and pax" in read("lat,lon,persons,pax\n47.1,9.5,1,2").messages()[0]


def test_what_is_passed_over_or_assumed_is_said():
    notes = " ".join(read("Title\nlat,lon,walk (km)\n47.1,9.5,1").findings.notes)
    assert all(part in notes for part in ("1 row above", "column walk (km)", "Took 1 person"))


def test_a_date_after_midnight_runs_past_24():
    [party] = read(
        "lat,lon,earliest,latest\n47.1,9.5,2026-03-02 23:50,2026-03-03 00:10"
    ).scenario.demand
    assert party.latest == "24:10"


def test_cars_share_places_and_end_at_the_hub_by_default():
    table = (
        "Shared Car,lat,lon,capacity,Departure Time "
        "Window,dest_lat,dest_lng\nR1,47.1,9.5,4,6:20-6:30\nR2,47.1,9.5,3,,47.2,9.5"
    )
    first, second = read(table, "cars").scenario.cars
    assert (first.origin, first.destination, first.depart_latest) == (
        second.origin,
        BASE.hub,
        "06:30",
    )
    assert second.destination.lat == 47.2


@pytest.mark.parametrize("kind", ["riders", "cars"])
def test_templates_and_edited_tables_come_back_unchanged(kind):
    scenario = with_awkward_names(load_scenario("paper"))
    frame = frame_of(scenario, kind)
    assert import_table(scenario, table_of(frame, kind)).scenario == scenario
    for content in (table_csv(frame), tables_workbook({kind: frame})):
        assert read(content, kind, scenario).scenario == scenario
    assert read(table_csv(template(kind)), kind).findings.faults == []


def test_a_table_edit_that_own_matrices_cannot_cover_says_what_to_do():
    scenario = on_a_line([{"km": 1}], [])
    frame = frame_of(scenario, "riders")
    assert import_table(scenario, table_of(frame.assign(persons=3), "riders")).scenario.matrices
    assert (
        "road map"
        in import_table(scenario, table_of(frame.assign(lat=47.1), "riders")).messages()[0]
    )


def test_limits_are_enforced():
    assert "the limit is 5,000" in read("lat,lon\n" + "47.1,9.5\n" * 5001).messages()[0]
    with pytest.raises(InputError, match="more than 250,000 rows"):
        read("lat,lon\n" + "1,2\n" * 250_001)
    with pytest.raises(InputError, match="too large"):
        read(b"x" * 100_000_001)
    seven_bytes = zipped({"xl/workbook.xml": bytes(7)})
    claims_2_gb = seven_bytes.replace(b"\x07\0\0\0", b"\0\0\0\x7f")
    with pytest.raises(InputError, match="Unpacked"):
        read(claims_2_gb)


@given(st.sampled_from(sorted(FORMS)), DAMAGE)
def test_a_damaged_table_is_read_or_ends_in_our_own_message(form, damage):
    assert outcome_of(damaged(FORMS[form], *damage))


def test_a_services_columns_are_read_and_a_van_goes_back_to_its_depot():
    base = BASE.replace(hubs=[{"id": "N", "name": "North", "lat": 47.2, "lon": 9.54}])
    riders = read("lat,lon,Direction,Hub\n47.15,9.52,From the hub,North\n47.1,9.5,,\n", base=base)
    assert [(p.direction, p.hub) for p in riders.scenario.demand] == [
        ("from_hub", "N"),
        ("to_hub", None),
    ]
    [van] = read("lat;lon;max_runs;Cost per km\n47,15;9,52;9;0,75\n", "cars").scenario.cars
    assert (van.destination, van.cost_per_km) == (van.origin, 0.75)
    [fault] = read('lat,lon,cost_per_day\n47.15,9.52,"1,200"\n', "cars").findings.faults
    assert "two ways" in fault.problem
    stops = read("stop_id,stop_name,stop_lat,stop_lon\n7,Post,47.15,9.52\n", "stops")
    assert [(stop.id, stop.name) for stop in stops.scenario.stops] == [("7", "Post")]


def test_a_direction_or_hub_that_means_something_else_is_passed_over_but_a_slip_is_named():
    other = read("lat,lon,direction,hub\n47.15,9.52,north,Zone 3\n")
    assert (other.scenario.is_service, other.findings.notes[0]) == (
        False,
        "Not used: columns direction and hub.",
    )
    slip = read("lat,lon,direction,hub\n47.15,9.52,to_hub,M\n47.1,9.5,form_hub,X\n")
    assert [(fault.row, fault.value) for fault in slip.findings.faults] == [
        (3, "form_hub"),
        (3, "X"),
    ]


def test_faults_use_the_files_own_headers():
    [window] = read("Y,X,Ready,Until\n47.1,9.5,07:00,06:30").messages()
    assert window == "t, row 2, column Until: '06:30' is before Ready, 07:00"
    assert read("Breite,Länge\n47.1,").messages() == ["t, row 2, column Länge: is missing"]
    assert "“Longitude”; the headers are Breite and Wo" in read("Breite,Wo\n47.1,x").messages()[0]


@pytest.mark.parametrize(
    ("cell", "name", "persons"), [("A rider", "A rider", 1), ("3", None, 3), ("10442", "10442", 1)]
)
def test_a_column_headed_passenger_is_told_by_its_cells(cell, name, persons):
    [party] = read(f"Passenger,lat,lon\n{cell},47.1,9.5").scenario.demand
    assert (party.name, party.persons) == (name, persons)


def test_a_depot_and_a_shift_make_a_van_unless_the_user_says_otherwise():
    table = "Vehicle,Depot lat,Depot lon,Shift start,Shift end\nV,47.1,9.5,22:00,06:00"
    [van] = read(table, "cars").scenario.cars
    assert van.to_dict()["shifts"] == [{"from": "22:00", "to": "30:00"}]
    assert (van.destination, van.max_runs, van.cost_per_hour) == (van.origin, 100, 36)
    [car] = read(table, "cars", vans=False).scenario.cars
    assert (car.destination, car.max_runs, car.cost_per_hour) == (BASE.hub, 1, None)


@pytest.mark.parametrize("total", ["Total,,,3", ",Gesamt:,,3", "SUM,94.3,19,3"])
def test_a_total_is_passed_over_and_named(total):
    reading = read(f"id,lat,lon,pax\nTotal,47.1,9.5,1\nB,47.2,9.5,2\n{total}")
    assert [party.id for party in reading.scenario.demand] == ["Total", "B"]
    assert "1 row (a total)" in said(reading)
    assert [row.row for row in reading.findings.left_out] == [4]


def test_a_table_of_addresses_is_told_what_it_needs():
    [message] = read("name,Street,Postcode\nA,Mill Lane 3,9494").messages()
    assert "Street and Postcode" in message
    assert "needs a latitude and a longitude" in message


def filtered(ending):
    rows, content = [["id", "lat", "lon"], *([i, 47.1, 9.5] for i in "ABC")], io.BytesIO()
    if ending == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.active.row_dimensions[3].hidden = True
    elif ending == "xls":
        sheet = (book := xlwt.Workbook()).add_sheet("s")
        for r, c in itertools.product(range(4), range(3)):
            sheet.write(r, c, rows[r][c])
        sheet.row(2).hidden = True
    else:
        pd.DataFrame(rows).to_excel(content, engine="odf", header=False, index=False)
        book, content = opendocument.load(content), io.BytesIO()
        book.getElementsByType(TableRow)[2].setAttribute("visibility", "filter")
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_hidden_rows_are_left_out_and_can_be_taken_back(ending):
    reading = read(filtered(ending))
    assert [party.id for party in reading.scenario.demand] == ["A", "C"]
    assert "1 row (hidden by a filter or by hand): B (row 3)" in said(reading)
    assert len(read(filtered(ending), keep_hidden=True).scenario.demand) == 3


def test_any_sheet_can_be_chosen_and_a_large_one_reads_like_a_small_one(monkeypatch):
    days = {day: pd.DataFrame({"id": [day], "lat": 47.1, "lon": 9.5}) for day in ("mon", "tue")}
    assert read(tables_workbook(days), sheet="TUE").scenario.demand[0].id == "tue"
    with pytest.raises(InputError, match="no sheet 'Wed'; it has Mon and Tue"):
        read(tables_workbook(days), sheet="Wed")
    book = tables_workbook({"riders": frame_of(load_scenario("demo"), "riders")})
    small = read(book).scenario
    monkeypatch.setattr("drt_core.files.readers.workbooks._LARGE_SHEET_BYTES", 0)
    monkeypatch.setattr("openpyxl.load_workbook", None)
    assert read(book).scenario == small
    monkeypatch.undo()
    monkeypatch.setattr("drt_core.files.readers.workbooks._LARGE_SHEET_BYTES", 0)
    assert read(FORMS["xlsx times"]).scenario.demand[0].id == "007"


def test_columns_beside_a_place_in_degrees_do_not_get_in_its_way():
    table = "Easting,Northing,stop_lat,stop_lon,lat,lon,Destination\n7e5,2e5,47,9,47.1,9.5,Zürich"
    reading = read(table)
    assert [(party.lat, party.lon) for party in reading.scenario.demand] == [(47.1, 9.5)]
    assert "Easting, Northing, stop_lat, stop_lon and Destination" in said(reading)
    assert "2 days" in read("date,lat,lon\n14/1,47.1,9.5\n15/1,47.1,9.5").messages()[0]


@pytest.mark.parametrize("closing", ["", '"'])
def test_a_quote_that_swallows_rows_is_named_also_where_a_later_one_closes_it(closing):
    rows = f'A,"Ann,47.1,9.5\nB,Bo,47.1,9.5\nC,Cy{closing},47.1,9.5\nD,Di,47.1,9.5'
    messages = read(f"id,name,lat,lon\n{rows}").messages()
    assert "t, row 2: seems to swallow the rows below; is a quote left open?" in messages
