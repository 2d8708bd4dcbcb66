import bz2
import gzip
import os
import shutil
import subprocess
import sys
import tempfile

import pytest

from drt_core import InputError
from drt_core.jobs import silent
from drt_core.roads.area_lookup import area_from_file
from drt_core.roads.osm import file_pieces, pbf_writer
from drt_core.roads.osm.extract import Extract, Member, Relation, Way
from drt_core.roads.osm.osm_file import read_osm, stated_box
from drt_core.roads.prepared_area import open_area
from tests.tiny_map import BOX, block, measure


def town():
    made = block(name="Jürgen-Straße <1>")
    ways = [made.way((0, -n), (100, -n), (100, -n - 5)) for n in range(10, 400, 10)]
    made.restriction("no_left_turn", ways[0], (100, -10), ways[1])
    made.node((0, 0), highway="traffic_signals")
    return made


def read(folder, name, content):
    (folder / name).write_bytes(content)
    return read_osm(folder / name, BOX, silent)


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere every name is Unicode")
def test_maps_open_where_folders_are_named_in_a_code_page(tmp_path, monkeypatch):
    home = tmp_path / os.fsdecode("Jürgen".encode("cp1252"))
    home.mkdir()
    monkeypatch.setenv("DRT_DATA_DIR", str(home / "data"))
    monkeypatch.setenv("DRT_CACHE_DIR", str(home / "first cache"))
    monkeypatch.setattr(tempfile, "tempdir", str(home))
    (home / "a.osm").write_bytes(town().xml())
    area_id = area_from_file(home / "a.osm", None).id
    monkeypatch.setenv("DRT_CACHE_DIR", str(home / "second cache"))  # so that its source is read
    assert measure(open_area(area_id), (0, 20), (400, 20))[1] == pytest.approx(440, abs=1)


def test_maps_open_under_a_code_page_that_is_not_utf_8(tmp_path):
    """Unlike above, the name is proper text there, and a library may pass it on as UTF-8."""
    build = ["localedef", "-i", "de_DE", "-f", "CP1252", tmp_path / "de_DE.CP1252"]
    if not shutil.which("localedef") or subprocess.run(build, capture_output=True).returncode:
        pytest.skip("needs glibc's sources of locales")
    home = tmp_path / os.fsdecode("Jürgen".encode("cp1252"))
    home.mkdir()
    (home / "a.osm").write_bytes(town().xml())
    script = (
        "import pathlib, sys\nfrom drt_core.roads.osm.osm_file import extent_of\n"
        "extent_of(pathlib.Path(sys.argv[1]), lambda *_: None)\nprint(sys.getfilesystemencoding())"
    )
    locale = {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE.CP1252", "PYTHONUTF8": "0"}
    command = [sys.executable, "-c", script, home / "a.osm"]
    assert subprocess.check_output(command, env=os.environ | locale).strip() == b"cp1252"


def as_utf_16(order):
    return lambda xml: ("\ufeff" + xml.decode().replace("UTF-8", "UTF-16")).encode(order)


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("a.osm", lambda xml: xml),
        ("a.osm", lambda xml: xml.replace(b"<tag", b'<!-- <node id="1"/> <way --><tag')),
        ("a.osm", lambda xml: xml.decode().replace("UTF-8", "ISO-8859-1").encode("latin-1")),
        ("a.osm", as_utf_16("utf-16-le")),
        ("a.osm", as_utf_16("utf-16-be")),
        ("a.osm.gz", gzip.compress),
        ("a.osm.bz2", lambda xml: bz2.compress(xml[:999]) + bz2.compress(xml[999:])),
    ],
)
@pytest.mark.parametrize("piece_bytes", [64, 1000])
def test_xml_reads_the_same_in_pieces(tmp_path, monkeypatch, name, form, piece_bytes):
    whole = read(tmp_path, "whole.osm", town().xml())
    monkeypatch.setattr(file_pieces, "_XML_PIECE_BYTES", piece_bytes)
    assert read(tmp_path, name, form(town().xml())) == whole
    assert max(map(len, file_pieces.pieces(tmp_path / name))) < piece_bytes + 1200


def test_pbf_reads_the_same_in_pieces_and_is_refused_when_cut_off(tmp_path, monkeypatch):
    whole = read(tmp_path, "whole.osm", town().xml())
    monkeypatch.setattr(pbf_writer, "_OBJECTS_PER_BLOCK", 10)
    monkeypatch.setattr(file_pieces, "_PBF_PIECE_BYTES", 300)
    content = pbf_writer.dump_pbf(whole)
    assert read(tmp_path, "a.pbf", content) == whole
    assert max(map(len, file_pieces.pieces(tmp_path / "a.pbf"))) < len(content) / 3
    for size in (0, 2, 10, len(content) - 1):
        with pytest.raises(InputError, match=r"a\.pbf is damaged"):
            read(tmp_path, "a.pbf", content[:size])


def test_negative_ids_and_the_south_west_survive_writing(tmp_path):
    box = BOX.replace(south=-34.5, west=-58.5, north=-34.4, east=-58.4)
    extract = Extract(box, {-7: (-34.4500001, -58.45), 2**40: (-34.41, -58.4999999)})
    extract.node_tags[-7] = {"railway": "station", "name": "駅"}
    extract.ways[-3] = Way([2**40, -7], {"highway": "residential", "name": ""})
    members = [Member("w", -3, "from"), Member("n", -7, "via"), Member("w", -3, "")]
    extract.relations[-1] = Relation(members, {"type": "restriction"})
    (tmp_path / "a.pbf").write_bytes(pbf_writer.dump_pbf(extract))
    assert read_osm(tmp_path / "a.pbf", stated_box(tmp_path / "a.pbf"), silent) == extract
