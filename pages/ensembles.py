"""Beyond strict and short: Figure 1, the way from short to crowded, and fermions beside bosons."""

from powerparts._web import programs, widgets
from powerparts._web.control_kinds import Switch
from powerparts._web.controls import EXACT, KAPPA, LIMIT, MEAN_GAMMA, NORMAL, SAMPLE, TAB
from powerparts._web.view import Tabs, View, register_page
from powerparts._web.views import ensembles

UNRESTRICTED = (
    r"$e^{-x\pi/\sqrt6}+e^{-y\pi/\sqrt6}=1$. Here $q=1$ and the length is free, so only $\langle N\rangle$ "
    r"(up to $10^8$) and the seed matter."
)
STRICT = (
    r"$e^{y\pi/\sqrt{12}}=1+e^{-x\pi/\sqrt{12}}$. It meets the axis, so $M$ grows only as "
    r"$\sqrt N$. Press Step for another."
)
MORPH = (
    r"Raise $\kappa$: the diagram leaves $\omega_q^*$, passes the classical shape and freezes "
    "into the staircase."
)
NEARNESS = (
    "The widest gap from the exact mean diagram to each shape. The shapes are those for distinct parts."
)
FERMIONS = (
    r"Fermi–Dirac: $1/(e^{\gamma\ell}/z_2+1)$ for distinct parts. Lower $\langle N\rangle$, "
    "and the low levels fill."
)
BOSONS = (
    r"Bose–Einstein: $1/(e^{\gamma\ell}/z_2-1)$. Lower $\langle N\rangle$, and the parts pile up "
    "on the lowest level."
)
SMALL_C = (
    r"With distinct parts and a free length, $\gamma\sim c_q\langle N\rangle^{-q/(q+1)}$ "
    r"(section 3.3); $c_1=\pi/\sqrt{12}$."
)
LARGE_C = (
    r"The length is then $C_q\langle N\rangle^{1/(q+1)}$, and “short” means far below that; "
    r"$C_1=\sqrt{12}\log 2/\pi$."
)

TABS = Tabs(
    {
        "classical": View(ensembles.classical, programs.classical, size=None),
        "morph": View(ensembles.morph, programs.diagram, size=None),
        "occupation": View(ensembles.occupation, programs.occupation),
        "constants": View(ensembles.free_constants, programs.constants, size=None),
    }
)

LEGENDS: dict[str, list[Switch | tuple[Switch, str]]] = {
    "classical": [SAMPLE, (EXACT, "Exact mean"), (LIMIT, "Limit shape")],
    "morph": [
        SAMPLE,
        (EXACT, "Exact mean"),
        (LIMIT, "Short"),
        (NORMAL, "Classical"),
        (MEAN_GAMMA, "Staircase"),
    ],
    "occupation": [SAMPLE, EXACT, (LIMIT, "Maxwell–Boltzmann")],
    "constants": [(EXACT, "Exact"), (LIMIT, "Constant")],
}
CARDS = {
    "classical": [
        widgets.plot("unrestricted", "All partitions", UNRESTRICTED),
        widgets.plot("strict", "Partitions into distinct parts", STRICT),
    ],
    "morph": [
        widgets.plot("morph", "From short to crowded", MORPH),
        widgets.plot("nearness", "Where “short” ends", NEARNESS, widgets.verdict("nearness")),
    ],
    "occupation": [
        widgets.plot("fermions", widgets.slot("cap"), FERMIONS, widgets.verdict("fermions")),
        widgets.plot("bosons", "Bosons: any number of each part", BOSONS, widgets.verdict("bosons")),
    ],
    "constants": [
        widgets.plot("small-c", "The constant c of the temperature", SMALL_C, widgets.verdict("small-c")),
        widgets.plot("large-c", "The constant C of the length", LARGE_C, widgets.verdict("large-c")),
    ],
}
register_page(
    __name__,
    "/ensembles",
    "Ensembles",
    TABS,
    widgets.row(
        "toolbar",
        widgets.choice(TAB, TABS.views),
        *(widgets.on_tab(tab, widgets.legend(*layers)) for tab, layers in LEGENDS.items()),
    ),
    widgets.on_tab("morph", widgets.row("toolbar options", widgets.slider(KAPPA))),
    *(widgets.on_tab(tab, widgets.row("cards", *cards)) for tab, cards in CARDS.items()),
    order=8,
)
