"""What every page has: a question and its answer, the plots, a key, a suggestion, folds and a way on."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import dash
from dash import html
from dash.development.base_component import Component

from powerparts._web.layout import widgets
from powerparts._web.layout.description import Description, Layer, Tabs, Theorem
from powerparts._web.layout.menu import Chapter, page_after
from powerparts._web.layout.widgets import data, row, slot
from powerparts._web.state.controls import EXACT, LIMIT, NORMAL, SAMPLE, TAB

DRAWN = Layer(SAMPLE, "Sample", "drawn")
COMPUTED = Layer(EXACT, "Exact", "computed")
LIMITS = (Layer(LIMIT, "Limit for few parts", "as the weight grows"), Layer(NORMAL, "Limit for many parts"))
DISTANCE = "Distance: the widest gap between two CDFs"
NOISE = "By chance, about 1 bar in 20 may end outside"
CROWDING = "Crowding κ: the smaller it is, the more rarely a coin wins"
CURVES_END = "A curve ends where the distance is too small to measure"

_TAB_TIPS = {
    "difference": "Each curve minus the exact law, which magnifies what a histogram hides.",
    "cdf": "Cumulative distribution functions: the chance of each value or a smaller one.",
    "qq": "A quantile–quantile plot: two laws agree where it follows the diagonal.",
    "convergence": "How the distance from the limit changes as ⟨N⟩ or ⟨M⟩ grows.",
}
_RANDOM = "Grey: the Boltzmann ensemble, with random N and M"


class Fold(NamedTuple):
    """Something to unfold under the plots. Folds of one name open and close together on all pages."""

    name: str
    label: str
    parts: Sequence[Component]
    tabs: str = ""  # those that have it, if not all


def register_page(
    module: str,
    path: str,
    name: str,
    views: Description | Tabs,
    *parts: Component | Callable[[], Component],
    position: int | None = None,
    invitation: str = "",
    presets: Sequence[tuple[str, str, str]] = (),
    folds: Sequence[Fold] = (),
    opening: str = "",
) -> None:
    """Make a page known to Dash, with the `parts` between its answer and its key.

    A part that is slow to build may be a function. A page with a `position` stands in the menu, and the page
    before it leads on with the words of its `invitation`. `opening` stands in for a link that sets nothing.
    """

    def layout(**_query: str) -> Component:
        all_folds = list(folds)
        if isinstance(views, Tabs) or views.theorems:
            all_folds.insert(0, Fold("theorem", "The theorem", _per_view(views, _theorems, "theorems")))
        buttons = [_on_its_tabs(fold, widgets.fold_button(fold.name, fold.label)) for fold in all_folds]
        children = [
            _heading(views),
            widgets.explained("lead", slot("answer", html.P, className="answer"), _reveal()),
            *(part() if callable(part) else part for part in parts),
            *_per_view(views, _key, "layers", "note"),
            html.P([html.B("Try: "), slot("try")], className="try"),
            *([widgets.presets(presets)] if presets else []),
            row("onward", *buttons, *_next_link(path)),
            *(_on_its_tabs(fold, widgets.fold(fold.name, *fold.parts)) for fold in all_folds),
        ]
        return html.Div(children, className=f"page page-{path.strip('/') or 'home'}")

    title = "powerparts" if path == "/" else f"{name} · powerparts"
    chapter = None if position is None else Chapter(position, path, invitation)
    dash.register_page(
        module,
        path=path,
        name=name,
        title=title,
        layout=layout,
        views=views,
        opening=opening,
        chapter=chapter,
    )


def _per_view(views: Description | Tabs, part: Callable[..., Component], *fields: str) -> list[Component]:
    """Return a `part` made from these fields of each view. Tabs that agree in them share one copy."""
    if isinstance(views, Description):
        return [part(*(getattr(views, field) for field in fields))]
    sharing: dict[tuple[Any, ...], list[str]] = {}
    for tab, view in views.views.items():
        sharing.setdefault(tuple(getattr(view, field) for field in fields), []).append(tab)
    return [widgets.on_tab(" ".join(tabs), part(*values)) for values, tabs in sharing.items()]


def _heading(views: Description | Tabs) -> Component:
    questions = _per_view(views, html.H2, "question")
    tabs = [widgets.choice(TAB, views.views, _TAB_TIPS)] if isinstance(views, Tabs) else []
    unproved = slot("unproved", html.B, className="unproved")  # Present has no room for the key's sentence
    return row("heading", *questions, *tabs, unproved)


def _reveal() -> Component:
    """Return the button that stands in the answer's place while that is held back."""
    words: list[Component | str] = [html.B("Reveal the answer"), " once you have made a prediction"]
    return html.Button(words, className="reveal", **data(action="reveal"))


def _key(layers: Sequence[Layer], note: str) -> Component:
    """Return the key under the plots, whose entries follow the layers' switches."""
    entries = []
    for switch, name, meaning in layers:
        entry = html.Span([widgets.swatch(switch.name), f"{name}: {meaning}" if meaning else name])
        entries.append(widgets.needs([switch], widgets.when(switch, "1", entry)))
    entries.append(widgets.on_ensemble("both", html.Span([widgets.swatch("random"), _RANDOM])))
    if note:
        entries.append(html.Span(note))
    return row("key", *entries, slot("conjecture", className="conjecture"))


def _theorems(theorems: Sequence[Theorem]) -> Component:
    return row("sheets", *(widgets.on_ensemble(each.ensembles, _theorem(each)) for each in theorems))


def _theorem(theorem: Theorem) -> Component:
    formulas = [widgets.prose(rf"$\displaystyle {formula}$") for formula in theorem.formulas]
    return widgets.explained(
        "card theorem",
        html.H3(theorem.title),
        html.P(theorem.statement),
        row("formulas", *formulas),
        html.P([html.B("Conditions. "), theorem.conditions]),
    )


def _on_its_tabs(fold: Fold, part: Component) -> Component:
    return widgets.on_tab(fold.tabs, part) if fold.tabs else part


def _next_link(path: str) -> list[Component]:
    if (after := page_after(path)) is None:
        return []
    return [widgets.page_link(after.path, f"Next: {after.invitation} →", className="next")]
