"""What closes, narrows, opens or slows a road."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from drt_core.roads.osm import tag_amounts
from drt_core.roads.osm.speeds import speed_kmh
from tests.tiny_map import block, measure

approx = pytest.approx
WEST, EAST = (0, 20), (400, 20)
SHORT, LONG = approx(440, abs=1), approx(760, abs=1)


@pytest.mark.parametrize(
    ("tags", "there", "back", "on_foot"),
    [
        ({}, SHORT, SHORT, SHORT),
        ({"oneway": "yes"}, SHORT, LONG, SHORT),
        ({"oneway": "-1"}, LONG, SHORT, SHORT),
        ({"junction": "roundabout"}, SHORT, LONG, SHORT),
        ({"access": "private"}, LONG, LONG, LONG),
        ({"access": "destination"}, LONG, LONG, SHORT),
        ({"motor_vehicle": "no"}, LONG, LONG, SHORT),
        ({"access": "no", "motorcar": "yes"}, SHORT, SHORT, LONG),
        ({"motor_vehicle:forward": "no"}, LONG, SHORT, SHORT),
        ({"vehicle:backward": "no"}, SHORT, LONG, SHORT),
        ({"motorcar": "no", "motorcar:backward": "yes"}, LONG, SHORT, SHORT),
        ({"vehicle:forward": "no", "motorcar": "yes"}, SHORT, SHORT, SHORT),
        ({"maxwidth": "1.2"}, LONG, LONG, SHORT),
        ({"width": "1,5 m"}, LONG, LONG, SHORT),
        ({"maxwidth": "5'"}, LONG, LONG, SHORT),
        ({"maxwidth": "6'6\""}, SHORT, SHORT, SHORT),
        ({"maxheight": "1.6"}, LONG, LONG, SHORT),
        ({"maxheight": "default", "width": "0", "maxweight": "3.5"}, SHORT, SHORT, SHORT),
        ({"maxweight": "1500 kg"}, LONG, LONG, SHORT),
        ({"smoothness": "horrible"}, LONG, LONG, SHORT),
        ({"smoothness": "bad"}, SHORT, SHORT, SHORT),
        ({"impassable": "yes"}, LONG, LONG, SHORT),
        ({"highway": "track"}, LONG, LONG, SHORT),
        ({"highway": "track", "motorcar": "yes", "maxspeed": "30"}, SHORT, SHORT, SHORT),
        ({"highway": "steps", "motorcar": "yes"}, LONG, LONG, SHORT),
        ({"highway": "footway", "oneway": "-1"}, LONG, LONG, SHORT),
        ({"highway": "motorway"}, SHORT, LONG, LONG),
        ({"highway": "construction"}, LONG, LONG, LONG),
        ({"highway": "trunk", "maxspeed": "100", "sidewalk": "no"}, SHORT, SHORT, LONG),
        ({"highway": "primary", "sidewalk:both": "no"}, SHORT, SHORT, LONG),
        ({"maxspeed": "80", "sidewalk:left": "no", "sidewalk:right": "no"}, SHORT, SHORT, LONG),
        ({"maxspeed": "80", "sidewalk:left": "no", "sidewalk:right": "yes"}, SHORT, SHORT, SHORT),
        ({"highway": "primary", "maxspeed": "50", "sidewalk": "no"}, SHORT, SHORT, SHORT),
    ],
)
def test_tags_on_a_street(tmp_path, tags, there, back, on_foot):
    area = block(**tags).area(tmp_path)
    assert measure(area, WEST, EAST)[1:] == (there, on_foot)
    assert measure(area, EAST, WEST)[1] == back


@pytest.mark.parametrize("access", ["destination", "customers"])
def test_a_street_for_access_only_is_open_to_those_who_live_there(tmp_path, access):
    area = block(access=access).area(tmp_path)
    seconds, metres, _ = measure(area, WEST, (300, 0))
    assert (seconds, metres) == approx((320 / 25 * 3.6, 320), abs=1)


@pytest.mark.parametrize(
    ("tags", "by_car", "on_foot"),
    [
        ({"barrier": "bollard"}, LONG, SHORT),
        ({"barrier": "bollard", "bollard": "rising"}, SHORT, SHORT),
        ({"barrier": "bollard", "maxwidth": "2.1"}, SHORT, SHORT),
        ({"barrier": "gate"}, LONG, SHORT),
        ({"barrier": "gate", "access": "yes"}, SHORT, SHORT),
        ({"barrier": "gate", "access": "private"}, LONG, LONG),
        ({"barrier": "cattle_grid"}, SHORT, SHORT),
        ({"barrier": "chicane"}, SHORT, SHORT),
        ({"barrier": "bump_gate"}, SHORT, SHORT),
        ({"barrier": "sump_buster"}, LONG, SHORT),
        ({"barrier": "height_restrictor", "maxheight": "2.2"}, SHORT, SHORT),
        ({"barrier": "height_restrictor", "maxheight": "1.5"}, LONG, SHORT),
        ({"barrier": "kerb", "kerb": "lowered"}, SHORT, SHORT),
        ({"barrier": "kerb", "kerb": "raised"}, LONG, SHORT),
        ({"motor_vehicle": "no"}, LONG, SHORT),
        ({"highway": "crossing", "motor_vehicle": "no"}, SHORT, SHORT),
    ],
)
def test_barriers(tmp_path, tags, by_car, on_foot):
    town = block()
    town.node((200, 0), **tags)
    assert measure(town.area(tmp_path), WEST, EAST)[1:] == (by_car, on_foot)


@pytest.mark.parametrize(
    ("tags", "kmh"),
    [
        ({"maxspeed": "50"}, 40),
        ({"maxspeed": "30 mph"}, 38.6),
        ({"maxspeed": "DE:zone30"}, 24),
        ({"maxspeed": "AT:urban"}, 40),
        ({"maxspeed": "DE:rural"}, 80),
        ({"maxspeed": "GB:nsl_single"}, 76.8),
        ({"maxspeed": "50;30"}, 40),
        ({"maxspeed": "signals"}, 25),
        ({"maxspeed": "0"}, 25),
        ({"maxspeed": "sign seen in 2019"}, 25),
        ({"source:maxspeed": "survey 2019"}, 25),
        ({"source:maxspeed": "survey:2019-05-01"}, 25),
        ({"source:maxspeed": "none"}, 25),
        ({"maxspeed:type": "sign 274"}, 25),
        ({"source:maxspeed": "AT:zone:30"}, 24),
        ({"maxspeed:type": "GB:zone20"}, 25.7),
        ({"maxspeed": "100", "maxspeed:forward": "50"}, 40),
        ({"maxspeed": "100", "maxspeed:advisory": "30"}, 30),
        ({"maxspeed": "100", "smoothness": "very_bad"}, 20),
        ({"maxspeed": "100", "surface": "sand"}, 20),
        ({"maxspeed": "100", "tracktype": "grade3"}, 30),
        ({"maxspeed": "100", "width": "2.5"}, 40),
        ({"maxspeed": "none", "highway": "residential"}, 60),
    ],
)
def test_speeds(tags, kmh):
    assert speed_kmh({"highway": "unclassified"} | tags, True) == approx(kmh, abs=0.1)


@given(st.text("0123456789.,;:'\" -mphftkgzoneDE²", max_size=12))
def test_no_text_gives_an_amount_that_cannot_be_used(text):
    for read in (
        tag_amounts.limit_kmh,
        tag_amounts.zone_kmh,
        tag_amounts.metres,
        tag_amounts.tonnes,
    ):
        assert read(text) is None or 0 < read(text) < 1e7
