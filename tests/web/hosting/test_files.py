"""Files that open as they are, and are served as what they are."""

import gzip
import io
import mimetypes
import re

import pandas as pd
import pytest
from frames import finished, trace
from werkzeug.http import parse_options_header

import powerparts as pp


@pytest.fixture
def client(app):
    return app.server.test_client()


def download(client, link, **headers):
    with client.get(link, headers=headers) as reply:
        assert reply.is_streamed
        return reply.headers, reply.data


def name_of(headers):
    return parse_options_header(headers["Content-Disposition"])[1]["filename"]


def test_pandas_reads_the_plain_sample_as_it_is(client):
    headers, data = download(client, "/_export/table.csv?q=1&N=1e15&M=0.5&size=9000&seed=7&log=1&hold=0")
    table, sample = pd.read_csv(io.BytesIO(data)), pp.Boltzmann(1, 1e15, 0.5).sample(9000, rng=7)
    pd.testing.assert_frame_equal(table, pd.DataFrame(vars(sample)))
    settings = "q=1_N=1e15_M=0.5_delta=1e-8_size=9000_seed=7"
    assert name_of(headers) == f"powerparts-{pp.__version__}-sample_{settings}.csv"


def test_a_files_name_has_every_setting_of_its_draws_or_says_that_it_is_cut(client):
    others = "q=1.5&N=9000&M=5&size=9&repeats=any&method=paper&cutoff=fixed&lower=1&bonferroni=1&upto=3"
    name = name_of(download(client, f"/_export/table.csv?{others}")[0])
    assert set(others.split("&")) < set(name.removesuffix(".csv").split("_"))
    longest = name_of(download(client, f"/_export/table.csv?{others}&seed={2**128 - 1}")[0])
    assert (len(longest) < 170, longest[-8:]) == (True, "_etc.csv")


@pytest.mark.parametrize("file", ["table.csv", "sample.csv", "sample.json"])
def test_a_download_is_compressed_for_those_who_take_it(client, file):
    link = f"/_export/{file}?size=20000"
    plain_headers, plain = download(client, link, **{"Accept-Encoding": "gzip;q=0"})
    headers, packed = download(client, link, **{"Accept-Encoding": "gzip, br"})
    assert (plain_headers.get("Content-Encoding"), headers["Content-Encoding"]) == (None, "gzip")
    assert gzip.decompress(packed) == plain
    assert len(packed) < 0.55 * len(plain)


@pytest.mark.usefixtures("in_app")
@pytest.mark.parametrize(
    ("query", "arguments"),
    [
        ("q=1&n=20000&m=30", {"m": 30}),
        ("q=1&n=20000&m=30&tab=cumulative", {"m": 30, "cumulative": True}),
        ("q=1&n=900&m=any&repeats=any&tab=cumulative", {"max_multiplicity": None, "cumulative": True}),
        ("q=2&n=20&m=9", {"m": 9, "q": 2}),
    ],
)
def test_a_table_gets_the_plotted_counts_in_full(client, query, arguments):
    plotted = trace(finished(f"/counting?{query}"), "values", "Exact")
    digits = client.post("/_counts", json={"path": "/counting", "query": query}).json["values"]["Exact"]
    assert [float(count) for count in digits] == pytest.approx([y or 0 for y in plotted["y"]], rel=1e-9)
    for index in (len(digits) // 3, -1):
        assert int(digits[index]) == pp.count(plotted["x"][index], **arguments)


def test_the_plotted_points_open_in_pandas_and_carry_excels_mark(dashboard, tmp_path):
    def saved(link, name):
        dashboard.visit(link)
        dashboard.find("header [data-action=share]").click()
        dashboard.find("[data-action=save-table]").click()
        path = tmp_path / f"powerparts-{pp.__version__}-{name}.csv"
        dashboard.until(path.exists)
        dashboard.find("#share [data-action=close]").click()
        assert path.read_bytes().startswith(b"\xef\xbb\xbfplot,")
        return path

    dashboard.save_into(tmp_path)
    dashboard.open("/joint?size=1")
    table = pd.read_csv(saved("/joint?size=500", "joint_q=2_N=1e7_M=50_delta=1e-8_size=500_seed=1_tab=heat"))
    assert list(table) == ["plot", "curve", "x", "y", "z"]
    assert "α = 0.05" in set(table["curve"])
    assert 495 <= table["z"].sum() <= 500

    path = saved("/counting?q=1&n=1000&m=any&repeats=any", "counting_q=1_repeats=any_n=1000_m=any_tab=counts")
    assert 'values,"Exact",1000,24061467864032622473692149727991,\n' in path.read_text("utf-8")
    assert pd.read_csv(path)["y"].max() == pytest.approx(2.44e31, rel=0.01)
    for verbatim in ("#program", "#shared-link", ".listing"):
        assert dashboard.find(verbatim).get_dom_attribute("translate") == "no"

    scan = pd.read_csv(
        saved("/search?tab=scan&n=100&m=any&theta=1.3", "search_q=2_n=100_m=any_theta=1.3_tab=scan")
    )
    assert list(scan["x"]) == list(range(100, 131))
    assert list(scan["x"][scan["curve"] == "none exists (proved)"]) == [108, 112, 128]

    name = "shape_q=2_N=1e7_M=50_delta=1e-8_seed=1_diagrams=1_compare=1+3_tab=diagrams"
    panels = pd.read_csv(saved("/shape?diagrams=1&compare=1,3", name))
    assert set(panels["plot"]) == {"shapes q=1", "shapes q=2", "shapes q=3"}


def test_our_types_are_served_whatever_the_system_says(client, monkeypatch):
    mimetypes.init()
    for suffix in (".js", ".mjs", ".css", ".svg"):
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
    assert mimetypes.guess_type("any.js")[0] == "text/plain"
    right = {"js": "text/javascript", "mjs": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
    files = re.findall(r'(?:src|href|content)="(/[^"]+\.(js|mjs|css|svg)(?:\?[^"]*)?)"', client.get("/").text)
    assert {suffix for _, suffix in files} == set(right)
    for path, suffix in [*files, ("/_dash-component-suites/dash/dcc/async-markdown.js", "js")]:
        with client.get(path) as reply:
            assert (path, reply.mimetype) == (path, right[suffix])
