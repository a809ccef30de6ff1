"""The studio's own server, as a process: whom it lets in, where it writes, and how it ends."""

import html
import io
import json
import os
import re
import signal
import socket
import sys
from contextlib import closing
from pathlib import Path

import openpyxl
import pytest

import catalog
from catalog.product.solving import solve_all
from catalog.studio.workspace import examples
from catalog.trains.families import FAMILIES
from tests.studio.running import started
from tests.support import STARTER, group_is_gone, wait_for

LONG = STARTER.replace("135", "{ from = 100, to = 200, step = 0.0005 }")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


def document(text=STARTER, name="s.toml", **more):
    return [{"name": name, "text": text, **more}]


def solved(tmp_path, text):
    (tmp_path / "s.toml").write_text(text, "utf-8")
    return solve_all(catalog.load(tmp_path / "s.toml"), compared=False)


def test_only_its_own_page_with_the_token_is_let_in(studio):
    page, own = f"/?token={studio.token}", f"127.0.0.1:{studio.port}"
    assert studio.address == f"http://{own}{page}"
    assert studio.request("GET", page).status == 200
    assert studio.request("POST", f"/{studio.token}/files", "{}", Origin=f"http://{own}").status == 200
    for path in ("/", "/?token=", "/?token=%C3%A9", f"/?token={studio.token}x", "/x/assets/studio.js", "/files"):
        assert studio.request("GET", path).status == 403
    for headers in ({"Host": f"example.test:{studio.port}"}, {"Origin": "http://example.test"}, {"Origin": "null"}):
        assert studio.request("GET", page, **headers).status == 403
        assert studio.request("POST", f"/{studio.token}/files", "{}", **headers).status == 403


@on_linux
def test_it_listens_on_this_machine_alone(studio):
    rows = (
        line.split()
        for name in ("tcp", "tcp6")
        if (path := Path("/proc/net", name)).exists()
        for line in path.read_text().splitlines()[1:]
    )
    assert [row[1] for row in rows if row[3] == "0A" and row[1].endswith(f":{studio.port:04X}")] == [
        f"0100007F:{studio.port:04X}"
    ]


@pytest.mark.parametrize("name", ["../a.toml", "sub/a.toml", "..", "", ".hidden.toml", "a\0.toml", "C:a.toml", "a.py"])
def test_a_file_is_saved_only_as_a_series_in_the_working_folder(studio, name):
    before = sorted(studio.folder.parent.rglob("*a.*"))
    assert studio.ask("save", documents=document(name=name))["problems"]
    assert sorted(studio.folder.parent.rglob("*a.*")) == before


def test_no_link_leads_a_write_out_of_the_folder(studio, tmp_path):
    (tmp_path / "mine.toml").write_text("mine")
    (studio.folder / "link.toml").symlink_to(tmp_path / "mine.toml")
    (studio.folder / "away").symlink_to(tmp_path)
    assert studio.ask("save", documents=document(name="link.toml", digest="0"))["problems"]
    for folder in ("away", str(tmp_path), "../out"):
        assert "working folder" in studio.ask("build", documents=document(), folder=folder)["problems"][0]
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("mine.toml", "mine")]


def test_only_built_files_are_served(studio):
    (studio.folder / "notes").mkdir()
    (studio.folder / "notes" / "index.html").write_text("private")
    for path in (
        "built/notes/index.html",
        "built/notes/../notes/index.html",
        "assets/index.html",
        "assets/..%2Fstarter.toml",
    ):
        assert studio.request("GET", f"/{studio.token}/{path}").status == 404


def test_saving_keeps_the_line_ends_and_never_replaces_what_it_has_not_seen(studio):
    path = studio.folder / "win.toml"
    path.write_bytes(("# żółć\n" + STARTER).replace("\n", "\r\n").encode("cp1250"))
    opened = studio.ask("open", file="win.toml")
    changed = opened | {"text": studio.ask("edit", documents=[opened], fields={"satellites": "3"})["text"]}
    digest = studio.ask("save", documents=[changed])["digest"]
    assert path.read_bytes() == ("# żółć\n" + STARTER.replace("= 2\n", "= 3\n")).replace("\n", "\r\n").encode()
    path.write_text("# theirs")
    assert "changed on the disk" in studio.ask("save", documents=[changed | {"digest": digest}])["problems"][0]
    assert "exists already" in studio.ask("save", documents=[changed | {"digest": None}])["problems"][0]
    assert path.read_text() == "# theirs"


def test_uploads_obey_the_limits_and_are_not_written(studio):
    before = sorted(studio.folder.iterdir())
    for name, content, words in (
        ("a.csv", b"0" * (50 * 2**20 + 1), "limit of 50 MB"),
        ("a.toml", b"#" * 6_000_000, "limit of 5 MB"),
        ("a.exe", b"", "is not read"),
    ):
        assert words in studio.ask(f"upload?name={name}", content)["problems"][0]
    for name, content, words in (
        ("a.xlsx", b"PK\x03\x04", "a.xlsx"),
        ("..%2Fc.csv", b"torque,speed,time\n1,2,3", "no gears"),
    ):
        read = studio.ask("read", documents=[studio.ask(f"upload?name={name}", content)])
        assert not read["is_valid"] and words in read["refusals"][0]
    assert sorted(studio.folder.iterdir()) == before


@pytest.mark.parametrize("body", ["", "[]", '{"documents": 3}', "{}", '{"documents": [{"name": "a", "table": "?"}]}'])
def test_a_malformed_request_gets_an_answer(studio, body):
    for route in ("read", "edit", "solve", "take", "save", "details", "build"):
        assert studio.ask(route, body.encode())["problems"]


def test_there_is_a_sound_example_of_each_family(studio, tmp_path):
    families = set()
    for name in examples():
        opened = studio.ask("open", example=name)
        slots = studio.ask("solve", documents=[opened])["slots"]
        (tmp_path / name).write_text(opened["text"])
        families.add(catalog.load(tmp_path / name)[0].family)
        assert "notice error" not in slots["findings"] and "notice warning" not in slots["findings"] and slots["chart"]
        shown = opened | {"variant": re.findall('name="variant" value="([^"]*)"', slots["overview"])[-1]}
        assert studio.ask("figure", documents=[shown])["scene"] and studio.ask("details", documents=[shown])["details"]
    assert families == set(FAMILIES)


@pytest.mark.parametrize(
    "text",
    [
        STARTER,
        STARTER.replace("135", "{ from = 130, to = 140, step = 1 }"),
        STARTER.replace("135", "132").replace("31.5", "25, 31.5, 40, 50").replace('objective = "shift"', ""),
        STARTER.replace("ratios = [20, 31.5]\n", "") + "[[variants]]\nratio = 31.5\n[[variants]]\nratio = 20\n",
        f"[[series]]\n{STARTER.replace('S', 'A', 1)}[[series]]\n{STARTER}",
        'name = "S"\nfamily = "ring"\nsatellites = 3\ncenter_distance = 135\nratios = [20]\nmodules = [2, 3]\n'
        'stepped = true\nobjective = "torque"\n',
    ],
    ids=["ratios", "distances", "redesigned", "variants", "second series", "stepped"],
)
def test_the_runner_up_that_is_taken_is_the_one_that_was_shown(studio, tmp_path, text):
    shown = document(text, series="S", variant="S-20")
    row = studio.ask("details", documents=shown)["details"].split('data-rank="1"')[1].split("</tr>")[0]
    cells = re.findall('<td class="r">([^<]*)', row)
    before, after = (solved(tmp_path, own)[-1] for own in (text, studio.ask("take", documents=shown, rank=1)["text"]))
    assert [own.name for own in after.products] == [own.name for own in before.products]
    taken, former = (next(own.record for own in result.products if own.name == "S-20") for result in (after, before))
    assert {f"{taken['ratio']:.3f}", str(taken["z1"]), str(taken["z2"]), f"{taken['torque_rated']:.0f}"} <= set(cells)
    assert (taken["z1"], taken["z2"]) != (former["z1"], former["z2"])
    assert taken["center_distance"] == former["center_distance"] and after.series.objective == before.series.objective


def test_a_point_near_the_center_distance_keeps_the_carrier(studio, tmp_path):
    shown = document(variant="S-20")
    for point, distance, carriers in (([135.1, 0.1004], 135, 1), ([136.123, 0.1], 136.12, 2)):
        (result,) = solved(tmp_path, studio.ask("take", documents=shown, point=point)["text"])
        record = result.products[0].record
        assert (record["center_distance"], record["x2"], len(result.carriers)) == (distance, 0.1, carriers)


def test_a_line_is_frozen_before_one_stage_is_changed(studio, tmp_path):
    line = 'name = "L"\nfamily = "ring"\nsatellites = 3\nshared = "ring"\n'
    line += "ratios = [4, 5]\nmodules = [2]\nring.teeth = 108\n"
    shown = document(line, variant="L-4")
    assert "first freeze" in studio.ask("take", documents=shown, point=[0, 0])["problems"][0]
    frozen = studio.ask("freeze", documents=shown) | {"variant": "L-4"}
    (result,) = solved(tmp_path, studio.ask("take", documents=[frozen], point=[0.1, 0.2])["text"])
    assert result.products[0].record["x2"] == 0.2 and result.products[0].record["x1"] == pytest.approx(0.1, abs=0.03)


@pytest.mark.parametrize(
    "ratios",
    [
        "ratios = [4, 0.2]",
        "[[variants]]\nratio = 4\n[[variants]]\nratio = 0.2",
        "ratios = [4, 0.2]\n[[variants]]\nin_place_of = 4\nratio = 4\nmodule = 2",
    ],
)
def test_advice_for_one_ratio_changes_that_ratio(studio, tmp_path, ratios):
    text = 'family = "ring"\nsatellites = 3\ncenter_distance = 100\nmodules = [2]\n'
    text += ratios
    findings = studio.ask("solve", documents=document(text))["slots"]["findings"]
    edits = json.loads(html.unescape(re.search('data-edits="([^"]*)"', findings)[1]))
    (result,) = solved(tmp_path, studio.ask("edit", documents=document(text), edits=edits)["text"])
    assert [own.record["nominal_ratio"] for own in result.products] == [4, 5]


def test_given_teeth_are_searched_anew_for_other_satellites(studio, tmp_path):
    text = "satellites = 2\ncenter_distance = 135\n[[variants]]\nmodule = 4.5\nz1 = 38\nz2 = 21\nz4 = 40\n"
    (result,) = solved(tmp_path, studio.ask("other_satellites", documents=document(text))["text"])
    assert result.ok and (result.series.satellites, result.products[0].record["nominal_ratio"]) == (3, 20)


def test_two_columns_of_a_workbook_with_one_header_each_get_their_own_key(studio):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["Roue", "Planet", "Roue", "Module", "Planets"], [24, 45, 114, 4, 3]):
        book.active.append(row)
    book.save(file)
    table = studio.ask("upload?name=a.xlsx", file.getvalue())
    handles = re.findall('data-header="([^"]*)"', studio.ask("read", documents=[table])["table"])
    assert handles[:2] == ["A1", "C1"]
    table["columns"] = {"A1": "sun", "C1": "ring"}
    assert studio.ask("read", documents=[table])["table"].count(" selected>Teeth of the") == 2
    assert "24/45/114" in studio.ask("solve", documents=[table])["slots"]["overview"]


def begin_a_long_search(studio):
    answers = studio.answers("solve", documents=document(LONG))
    assert next(answer for answer in answers if answer["progress"]["done"] > 0)["progress"]["done"] < 0.5
    return answers


@on_linux
def test_a_search_ends_when_the_page_hangs_up(studio):
    def workers():
        return set(Path(f"/proc/{studio.process.pid}").glob("task/*/children"))

    def children():
        return {pid for path in workers() if path.exists() for pid in path.read_text().split()}

    with closing(begin_a_long_search(studio)):
        before = children()
    wait_for(lambda: any(not Path("/proc", pid).exists() for pid in before))
    assert studio.ask("solve", documents=document(STARTER.replace("135", "136")))["slots"]


@on_linux
@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL])
def test_no_worker_is_left_however_it_ends(tmp_path, sent):
    with started(tmp_path) as studio, closing(begin_a_long_search(studio)):
        (os.killpg if sent == signal.SIGINT else os.kill)(studio.process.pid, sent)
        assert studio.process.wait(60) == (0 if sent == signal.SIGINT else -sent)
        wait_for(lambda: group_is_gone(studio.process))
        assert studio.process.stderr.read() == "" and list(tmp_path.iterdir()) == []


@on_linux
def test_ctrl_c_in_a_build_leaves_no_file_and_no_worker(tmp_path):
    with (
        started(tmp_path) as studio,
        closing(studio.answers("build", documents=document(STARTER + "scales = [1, 2, 3, 4]"))) as answers,
    ):
        next(answer for answer in answers if answer["progress"]["task"] == "writing")
        os.killpg(studio.process.pid, signal.SIGINT)
        assert studio.process.wait(60) == 0
        wait_for(lambda: group_is_gone(studio.process))
        assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def test_it_works_in_the_folder_of_its_file(tmp_path):
    (tmp_path / "far").mkdir()
    (tmp_path / "far" / "s.toml").write_text(STARTER)
    with started(tmp_path, "far/s.toml") as studio:
        assert "center_distance = 135" in studio.request("GET", f"/?token={studio.token}").read().decode()
        assert studio.ask("files")["files"] == ["s.toml"]


def test_a_missing_file_or_a_taken_port_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as ours:
        for words, remedy in ((["no.toml"], "no such file"), (["--port", ours.getsockname()[1]], "choose another")):
            with started(tmp_path, *words) as studio:
                assert studio.process.wait(60) == 2
                assert remedy in (said := studio.process.stderr.read()) and "Traceback" not in said
