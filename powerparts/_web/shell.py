"""What surrounds every page: navigation, the control panel, the readout and the notice."""

import dash
from dash import html
from dash.development.base_component import Component

from powerparts._web import controls, widgets
from powerparts._web.dialogs import glossary_dialog, share_dialog
from powerparts._web.teaching import SCENES
from powerparts._web.widgets import action, aria, data, on_panel, slot

_READOUT = [
    ("kappa", "κ", "crowding", "κ = ⟨M⟩^(q+1) / ⟨N⟩. The limit theorems hold as κ tends to 0."),
    ("z1", "z₁", "per unit of N", "A partition has a probability proportional to z₁^N · z₂^M."),
    ("z2", "z₂", "per part", "Also about the odds that the part 1 is present."),
    (
        "cutoff",
        "L",
        "",
        "The largest part allowed. Without it, a larger one would have probability at most δ.",
    ),
    (
        "bias",
        "",
        "",
        "How much leaving out parts above L lowers the means of N and M.",
    ),
]


def shell() -> Component:
    content = html.Main(
        [
            _corner(),
            _tour(),
            on_panel("model", _readout()),
            html.Div(dash.page_container, className="stage", tabIndex=0),
            _notice(),
        ]
    )
    return html.Div([_header(), content, _panel(), share_dialog(), glossary_dialog()], className="shell")


def _header() -> Component:
    links = [
        html.A(page["name"], href=page["relative_path"], **data(link="keep"))
        for page in dash.page_registry.values()
        if page["supplied_order"] is not None
    ]
    brand = html.H1([html.Img(src=dash.get_asset_url("icon.svg"), alt=""), html.Span("powerparts")])
    theme = html.Button("◐", title="Light or dark", **data(action="theme"), **aria(label="Light or dark"))
    tools = [
        html.A("Tour", className="button", **data(link="preset", tour="first")),
        action("share", "Share", "Copy the link, show its QR code, or export"),
        html.Button(
            "?", title="Symbols and keys", **data(action="glossary"), **aria(label="Symbols and keys")
        ),
    ]
    return html.Header([brand, html.Nav(links), *tools, theme])


def _corner() -> Component:
    """What is left of the header in the two modes that hide it."""
    leave = widgets.switch(controls.PRESENT, "Leave", title="Or press Esc")
    whole = html.A("Open in full", className="button", target="_blank", **data(link="whole"))
    presenting = widgets.when(
        controls.PRESENT, "1", action("share", "Share", "Show the link's QR code"), leave
    )
    return widgets.row(
        "corner", presenting, widgets.when(controls.EMBED, "1", widgets.when(controls.PRESENT, "0", whole))
    )


def _tour() -> Component:
    words = html.P([html.B(**data(tour="question")), html.Span(**data(tour="watch"))], role="status")
    steps = [
        html.A(way.title(), className="button", **data(link="preset", tour=way)) for way in ("back", "next")
    ]
    scenes = " ".join(str(number + 1) for number in range(len(SCENES)))
    return widgets.when(
        controls.SCENE,
        scenes,
        widgets.row("tour", words, *steps, action("end-tour", "End", "Leave the tour")),
    )


def _readout() -> Component:
    figures = [
        html.Div(
            [
                html.Dt([html.B(symbol), html.Span(meaning) if meaning else slot(f"{name}-kind")]),
                slot(name, html.Dd),
            ],
            title=hint,
        )
        for name, symbol, meaning, hint in _READOUT
    ]
    return html.Section([html.Dl(figures), slot("regime", html.P)], className="readout")


def _notice() -> Component:
    parts = [html.P(), html.Div(className="offers"), action("dismiss", "Dismiss", "Put this notice away")]
    return html.Div(parts, className="notice", role="alert")


def _panel() -> Component:
    hold = html.Div([widgets.switch(controls.HOLD), html.Small("⟨N⟩ follows q and ⟨M⟩")], className="hold")
    checks = [
        widgets.check(controls.FREE, "Set z₂ = 1, and tune the weight alone"),
        widgets.check(controls.REAL, "Let q take any value from 1 to 10"),
    ]
    ensemble = [widgets.box(controls.REPEATS), on_panel("model", widgets.row("labelled", *checks))]
    viewing = [
        action("pin", "Pin", "Keep these curves in grey, to compare with the next setting"),
        action("lock", "Lock axes", "Keep the axes as they are"),
        widgets.switch(controls.PRESENT, title="Large plots, and keys for step, play and the next scene"),
    ]
    transport = [
        action("reset", "Reset", "Go back to the first draw"),
        action("step", "Step", "Add one draw"),
        action("play", "Play", "Add draws, faster and faster"),
        action("all", "All", "Show the whole sample"),
    ]
    model = [
        widgets.when(controls.REAL, "0", widgets.slider(controls.POWER)),
        widgets.when(controls.REAL, "1", widgets.slider(controls.FINE_POWER)),
        on_panel("model", *map(widgets.slider, [controls.LENGTH, controls.WEIGHT, controls.DELTA]), hold),
        on_panel(
            "search target", widgets.slider(controls.TARGET_WEIGHT), widgets.box(controls.TARGET_LENGTH)
        ),
        on_panel(
            "search",
            widgets.box(controls.THETA),
            widgets.slider(controls.RISK),
            widgets.check(controls.ANY_WEIGHT, "A target on the length alone"),
        ),
    ]
    sample = [
        on_panel("model", widgets.row("transport", *transport)),
        on_panel(
            "search",
            widgets.row(
                "transport",
                action("run", "Run", "Search on, for as long as this server allows"),
                action("stop", "Stop", "Stop, and keep the results"),
            ),
        ),
        html.Div(
            [
                html.Progress(**aria(label="Draws made"), **data(control="progress")),
                slot("progress", html.Small),
            ],
            className="progress",
        ),
        on_panel("model", widgets.slider(controls.SIZE)),
        widgets.box(controls.SEED, action("resample", "Resample", "Go to the next seed")),
    ]
    method = [
        on_panel(
            "model",
            widgets.labelled(controls.CALIBRATION.label, widgets.choice(controls.CALIBRATION)),
            slot("calibration-bias", html.Small, className="aside"),
        ),
        widgets.labelled(controls.METHOD.label, widgets.choice(controls.METHOD)),
        on_panel(
            "search",
            widgets.when(
                controls.METHOD, "paper", widgets.labelled("t*", widgets.choice(controls.THRESHOLD))
            ),
            slot("forecast", html.Small),
        ),
    ]
    return html.Aside(
        [
            html.Section(model),
            on_panel("model search", html.Section(sample, className="drawing"), html.Section(method)),
            on_panel("model target", html.Section(ensemble)),
            on_panel("model search target", html.Section(widgets.row("transport", *viewing))),
        ],
        className="panel",
    )
