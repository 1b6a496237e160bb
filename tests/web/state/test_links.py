"""Links as mail, chat and slides deliver them."""

import html
import json
from urllib.parse import quote, urlencode

import pytest
from frames import every_page, finished, has_plots
from hypothesis import given
from hypothesis import strategies as st

from powerparts._web.state.controls import LENGTH, LINKED, PIN, TARGET_LENGTH, WEIGHT
from powerparts._web.state.link_mistakes import likely_mistakes
from powerparts._web.state.settings import is_bare, read

PLAIN = "q=3&N=1e9&M=20&size=40&seed=7"
PINNED = f"{PLAIN}&compare=1,3&m=3..7&{urlencode({'pin': 'q=1&N=1e5&compare=2,4'})}&delta=1e-5"
CHANGES = {
    "html": html.escape,
    "html twice": lambda query: html.escape(html.escape(query)),
    "html in capitals": lambda query: query.replace("&", "&AMP;"),
    "html without semicolons": lambda query: query.replace("&", "&amp"),
    "html, then encoded twice in part": lambda query: query.replace("&", "&amp%253B"),
    "in brackets": lambda query: f"({query})",
    "direction marks and wide letters": lambda query: "%E2%80%AA" + query.replace("&M", "&" + quote("Ｍ")),
    "numbered entity": lambda query: query.replace("&", "&%23038;").replace("=", "&%23x3d;"),
    "html, then encoded in part": lambda query: query.replace("&", "&amp%3B"),
    "encoded": lambda query: quote(query, safe=""),
    "encoded twice": lambda query: quote(quote(query, safe=""), safe=""),
    "encoded but for =": lambda query: quote(query, safe="="),
    "encoded but for & and =": lambda query: quote(query, safe="&="),
    "html, then encoded": lambda query: quote(html.escape(query), safe=""),
    "json": lambda query: query.replace("&", r"\u0026").replace("=", r"\u003d"),
    "latex": lambda query: query.replace("&", r"\&"),
    "latex, encoded": lambda query: query.replace("&", "%5C&"),
    "quoted-printable": lambda query: query.replace("=", "=3D"),
    "semicolons": lambda query: query.replace("&", ";"),
    "full width": lambda query: query.replace("&", quote("＆")),
    "delta as an entity": lambda query: query.replace("&delta", quote("δ")),
    "wrapped lines": lambda query: query.replace("&M", "&%0D%0A%20M").replace("1e9", "1e%E2%80%8B9"),
    "capitals": lambda query: query.replace("q=3", "Q=3").replace("seed", "Seed").replace("1e9", "1E9"),
    "second question mark": lambda query: f"{query}?utm_source=news",
    "tracked sentence": lambda query: f"{query}.&fbclid=a%26q%3D5",
    "rest of an iframe": lambda query: html.escape(query) + '" title="powerparts" height="720">',
    "markdown": lambda query: f"{query}](link)",
    "chat": lambda query: f"{query}%7Cthe%20picture%3E",
}
ENDINGS = [".", ",", ")", ").", "]", "!", "?", ";", ":", "%22", "'", "%20", "**", "&gt;", "”", "。", "%C2%A0"]


@pytest.fixture
def client(app):
    return app.server.test_client()


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("query", [PLAIN, PINNED], ids=["plain", "pinned"])
def test_a_changed_link_keeps_its_settings(query, change):
    changed = "?" + CHANGES[change](query)
    settings, rejected = read(changed)
    assert (settings.query, rejected) == (read(query)[0].query, [])
    assert likely_mistakes(changed, LINKED.values()).messages == []
    assert not is_bare(changed)


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize(
    ("last", "control", "value"),
    [
        ("N=1e9", WEIGHT, 1e9),
        ("N=10^(9)", WEIGHT, 1e9),
        ("M=1.250", LENGTH, 1.25),  # with a comma after it, that would be the German for 1250
        ("m=3..7", TARGET_LENGTH, (3, 7)),
        ("pin=q%3D1", PIN, "q=1"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_the_end_of_a_sentence_is_no_part_of_a_value(last, control, value, ending):
    settings, rejected = read(f"?q=3&{last}{ending}")
    assert (settings[control], rejected) == (value, [])


@pytest.mark.parametrize("ending", ["...", "…", "%E2%80%A6", "...)"])
def test_a_link_that_was_cut_short_is_not_guessed_at(ending):
    settings, (rejection,) = read(f"?q=3&M=2{ending}")
    assert (rejection.control, settings[LENGTH]) == (LENGTH, 50)


@given(st.text('qNM=&;%#?.()\\ 0123amp"<xD', max_size=30))
def test_any_text_is_read_to_a_link_that_stays_as_it_is(text):
    query = read(text)[0].query
    assert (read(query)[0].query, read(query)[1]) == (query, [])
    assert read(likely_mistakes(text, [WEIGHT]).likely_query)[0].query.startswith("?q=")


@pytest.mark.usefixtures("in_app")
@pytest.mark.parametrize(
    ("link", "words", "offer"),
    [
        ("/distributions?sed=7", "'sed' is not a parameter. Did you mean seed?", "Set Seed = 7"),
        ("/distributions?detla=0.1", "Did you mean delta?", "Set δ = 0.1"),
        ("/distributions?mean-weight=1e9", "Did you mean N?", "Set ⟨N⟩ = 10⁹"),
        ("/distributions?tba=cdf", "Did you mean tab?", "Set View = CDF"),
        ("/distributions?power=1", "Did you mean q?", "Set q = 1"),
        ("/distributions?qq=1", "Did you mean q?", "Set q = 1"),
        ("/distributions?n=1e9&m=20", "sets n and m, but this view uses N and M", "Set ⟨N⟩ = 10⁹, ⟨M⟩ = 20"),
        ("/search?Q=3&N=1729&M=2", "sets N and M, but this view uses n and m", "Set n = 1,729, m = 2"),
        ("/?sed=7", "Did you mean seed?", "Set Seed = 7"),
    ],
)
def test_a_doubt_is_mentioned_with_the_likely_meaning(link, words, offer):
    reply = finished(link if link.startswith("/?") else f"{link}&size=10")
    assert words in reply["notice"]
    (offered,) = reply["offers"]
    assert offered["label"] == offer
    assert finished(link.partition("?")[0] + offered["query"])["notice"] == ""


@pytest.mark.usefixtures("in_app")
@pytest.mark.parametrize(
    ("ending", "words"),
    [
        (f"pin={PLAIN}", "pin were changed"),
        ("pin=q%3D2%26M%3D4...", "pin were changed"),
        ("lock=q%3d2%26n%3d2e7%26m%3d40", "lock were changed"),
        ("pin=a/b", "pin were changed"),
        ("…", "cut short"),
        ("de", "cut short"),
    ],
)
def test_damage_that_cannot_be_undone_is_mentioned(ending, words):
    reply = finished(f"/shape?{PLAIN}&{ending}")
    assert words in reply["notice"]
    assert "/" not in reply["file"]


def test_a_pdfs_ligatures_are_letters():
    assert read("?cutoﬀ=ﬁxed")[0].query.endswith("&cutoff=fixed")


def test_other_sites_parameters_stay_ignored():
    names = (
        "utm_source utm_medium utm_term fbclid gclid msclkid mc_cid mc_eid igshid igsh _ga _hsenc ref "
        "s t si src site feed trk spm usp from share lang sid mkt_tok ved feature amp tag theme"
    )
    query = urlencode(dict.fromkeys(names.split(), "https://example.org/?a=1&q=5"))
    assert likely_mistakes(query, LINKED.values()).messages == []
    assert is_bare(query)


@pytest.mark.usefixtures("in_app")
def test_our_own_links_raise_no_doubt_on_any_page():
    carried = read("?n=1729&size=10")[0].query
    paths = set(every_page(has_plots))
    assert {finished(path + carried)["notice"] for path in paths} == {""}


@pytest.mark.parametrize(
    ("changed", "meant"),
    [
        ("/Distributions?q=3&N=1e9", "/distributions?q=3&N=1e9"),
        ("/SHAPE/", "/shape"),
        ("/shape).", "/shape"),
        ("/shape%E2%80%8B%20", "/shape"),
        ("/).", "/"),
        ("/shape%3Fq%3D3%26pin%3Dq%253D1", "/shape?q=3&pin=q%3D1"),
        ("/shape&q=3?utm_source=a", "/shape?q=3&utm_source=a"),
        ("/shape%3Fq=3%0D%0ASet-Cookie:a", "/shape?q=3%0D%0ASet-Cookie%3Aa"),
        ("/_Export/Sample.CSV?size=3", "/_export/sample.csv?size=3"),
        ("/_export/table.csv.", "/_export/table.csv"),
    ],
)
def test_a_changed_path_leads_to_its_page(client, changed, meant):
    reply = client.get(changed)
    assert (reply.status_code, reply.location) == (302, meant)


@pytest.mark.parametrize("path", ["/shapes", "/example.org/shape", "/healthz", "/_dash-layout", "/404"])
def test_other_paths_lead_nowhere_else(client, path):
    assert client.get(path).status_code == 200


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_link_downloads_the_same_file(client, change):
    def draws(query):
        with client.get("/_export/sample.json", query_string=query) as reply:
            return json.loads(reply.text)

    assert draws(CHANGES[change](PLAIN)) == draws(PLAIN)


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("q=3&sed=7", "Did you mean seed?"),
        ("q=3&n=1e9", "sets n, but this view uses N"),
        ("q=3&", "&#38;"),
        ("q=4&N=1e7", "In the link, N: 50 distinct fourth powers need"),
    ],
)
def test_a_doubtful_download_is_refused_with_the_reason(client, query, words):
    reply = client.get(f"/_export/table.csv?{query}")
    assert (reply.status_code, words in reply.text) == (400, True)


def test_in_a_browser(dashboard):
    dashboard.open("/Distributions?Q=3&#038;N=1e9&#038;M=20&amp;size=40&sed=7).")
    assert [dashboard.link[name] for name in ("q", "N", "M", "size")] == ["3", "1e9", "20", "40"]
    assert "Did you mean seed?" in dashboard.notice
    dashboard.click("[data-action=offer]")
    assert dashboard.driver.current_url == dashboard.address + "/distributions" + read(PLAIN)[0].query
    assert dashboard.notice == ""
