"""Maps of a few streets, laid out in metres east and north of one point."""

import itertools
from xml.sax.saxutils import quoteattr

from drt_core.model.distance import M_PER_DEGREE
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.roads.area_lookup import area_from_file
from drt_core.roads.geo import box_around
from drt_core.routing.reasons.reason_wording import off_road_in_words

LAT, LON = 0.5, 20.0  # near the equator, so that a degree is as long either way
BOX = box_around([(LAT, LON)], 5000)


def place(east_m, north_m):
    lat, lon = LAT + north_m / M_PER_DEGREE, LON + east_m / M_PER_DEGREE
    return Place(id=f"{east_m},{north_m}", lat=round(lat, 7), lon=round(lon, 7))


class TinyMap:
    def __init__(self):
        self.nodes, self.elements, self.ids = {}, [], itertools.count(1)

    def node(self, point, **tags):
        if point not in self.nodes:
            spot = place(*point)
            self.nodes[point] = {
                "type": "node",
                "id": next(self.ids),
                "lat": spot.lat,
                "lon": spot.lon,
                "tags": {},
            }
        self.nodes[point]["tags"] |= tags
        return self.nodes[point]["id"]

    def way(self, *points, **tags):
        tags = {key: value for key, value in ({"highway": "residential"} | tags).items() if value}
        self.elements.append(
            {
                "type": "way",
                "id": next(self.ids),
                "nodes": [self.node(p) for p in points],
                "tags": tags,
            }
        )
        return self.elements[-1]["id"]

    def line(self, *points, **tags):
        """Anything but a street."""
        return self.way(*points, highway=None, **tags)

    def restriction(self, kind, start, via, end, **tags):
        vias = (
            [("way", way) for way in via] if isinstance(via, list) else [("node", self.node(via))]
        )
        members = [("way", start, "from"), *((*each, "via") for each in vias), ("way", end, "to")]
        self.elements.append(
            {
                "type": "relation",
                "id": next(self.ids),
                "tags": {"type": "restriction", "restriction": kind} | tags,
            }
            | {"members": [dict(zip(("type", "ref", "role"), m, strict=True)) for m in members]}
        )

    def overpass_answer(self):
        return {"elements": [*self.nodes.values(), *self.elements]}

    def xml(self):
        lines = ['<?xml version="1.0" encoding="UTF-8"?><osm version="0.6">']
        for e in self.overpass_answer()["elements"]:
            where = f' lat="{e["lat"]}" lon="{e["lon"]}"' if "lat" in e else ""
            lines.append(f'<{e["type"]} id="{e["id"]}" version="1"{where}>')
            lines += [f'<nd ref="{ref}"/>' for ref in e.get("nodes", ())]
            lines += [
                '<member type="{type}" ref="{ref}" role="{role}"/>'.format(**m)
                for m in e.get("members", ())
            ]
            lines += [f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in e["tags"].items()]
            lines.append(f"</{e['type']}>")
        return "\n".join([*lines, "</osm>"]).encode()

    def area(self, folder):
        path = folder / f"map-{next(self.ids)}.osm"
        path.write_bytes(self.xml())
        return area_from_file(path, BOX)


def block(**south_side):
    """A block of 400 × 200 m. The south side is the short way between its two southern corners."""
    town = TinyMap()
    town.way((0, 0), (200, 0), (400, 0), **south_side)
    town.way((400, 0), (400, 200), (0, 200), (0, 0), name="Long Way")
    return town


def own_kerb(area, point, hub=None):
    """The metres to its kerb, and where that is; or else why it has none."""
    spot, network = place(*point), area.network(hub and Scenario(hub=place(*hub)))
    travel, kerb = network.travel([spot], 0), network.kerb(spot)
    if travel.off_road:
        return off_road_in_words(travel.off_road[spot.id])
    east_m, north_m = (round(d * M_PER_DEGREE) for d in (kerb.lon - LON, kerb.lat - LAT))
    return round(travel.walk_m[0, 0]), (east_m, north_m)


def measure(area, start, end):
    """Driving seconds, driving metres and walking metres."""
    travel = area.network().travel([place(*start), place(*end)], 400)
    return travel.drive_s[0, 1], travel.drive_m[0, 1], travel.walk_m[0, 1]
