"""The paper's tables and numbers, recomputed beside the printed ones."""

from collections.abc import Iterable
from functools import cache

from dash import html
from dash.development.base_component import Component

from powerparts._web import widgets
from powerparts._web.controls import TAB
from powerparts._web.paper import claims
from powerparts._web.paper.figures import FIGURES
from powerparts._web.paper.notes import notes
from powerparts._web.view import Picture, Tabs, View, register_page

SETTINGS = "(⟨N⟩, ⟨M⟩) is (10⁶, 100) for q = 1, and (10⁷, 50) for q = 2."
ABOUT_FIGURES = (
    "Each link has the paper's own settings, its crude calibration and its cutoff included. The draws "
    "differ, since the paper gives no seed."
)

TABS = Tabs(
    dict.fromkeys(
        ["tables", "text", "figures", "notes"], View(lambda run: Picture(run.goal), size=None, panel="none")
    )
)


def sheet(title: str, about: str, rows: Iterable[claims.Claim]) -> Component:
    body = [
        html.Tr(
            [
                html.Th(claim.label, scope="row"),
                html.Td(claim.printed),
                html.Td(claim.shown),
                html.Td(claim.mark, className="agrees" if claim.agrees else "differs"),
            ]
        )
        for claim in rows
    ]
    head = html.Thead(
        html.Tr([html.Th(heading, scope="col") for heading in ("", "Printed", "Computed", "Agrees")])
    )
    return html.Section(
        [html.H2(title), html.P(about), html.Table([head, html.Tbody(body)])], className="card"
    )


@cache
def content() -> Component:
    tables = [
        sheet("Table 1: the calibrations", SETTINGS, claims.table_1()),
        sheet("Table 2: the cutoff L", SETTINGS, claims.table_2()),
        sheet("Table 3: the lower cutoff L₀", SETTINGS, claims.table_3()),
        sheet(
            "Table 4: the thresholds t*",
            "(n, m) is (2,500, 5) for q = 1, and (12,500, 5) for q = 2; θ = 1.1.",
            claims.table_4(),
        ),
    ]
    text = sheet(
        "Numbers in the text", "They agree if they round to every printed digit.", claims.in_the_text()
    )
    cards = [html.Section([html.H2(title), widgets.prose(note)], className="card") for title, note in notes()]
    return widgets.row(
        "tabs",
        widgets.on_tab("tables", widgets.row("sheets", *tables)),
        widgets.on_tab(
            "text",
            widgets.row(
                "sheets",
                text,
                sheet(
                    "Numbers in section 6.2",
                    "Its timings belong to the authors' machine.",
                    claims.in_section_6_2(),
                ),
            ),
        ),
        widgets.on_tab("figures", widgets.prose(ABOUT_FIGURES), widgets.presets(FIGURES.values())),
        widgets.on_tab("notes", widgets.row("sheets", *cards)),
    )


register_page(
    __name__,
    "/paper",
    "Paper",
    TABS,
    widgets.row("toolbar", widgets.choice(TAB, TABS.views)),
    content,
    order=9,
)
