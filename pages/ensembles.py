"""Beyond strict and short: Figure 1, the way from short to crowded, and fermions beside bosons."""

from dash import html

from powerparts._web.frames.view import View
from powerparts._web.layout import widgets
from powerparts._web.layout.description import Layer, Tabs
from powerparts._web.layout.page import COMPUTED, CROWDING, DRAWN, Fold, register_page
from powerparts._web.shared import theorems as shared_theorems
from powerparts._web.state import controls
from powerparts._web.state.controls import EXACT, LIMIT, MEAN_GAMMA, NORMAL, SAMPLE
from powerparts._web.topics.ensembles import program, theorems, views

DIAGRAM = (Layer(SAMPLE, "One draw"), Layer(EXACT, "Exact mean"))

TABS = Tabs(
    {
        "classical": View(
            views.classical,
            program.classical,
            question="What if we set only the mean weight?",
            controls=(controls.WEIGHT, controls.SEED, controls.UPTO, *controls.COMPARING),
            layers=(*DIAGRAM, Layer(LIMIT, "Limit shape", "for large ⟨N⟩")),
            theorems=(theorems.CLASSICAL_SHAPES,),
            size=None,
            panel="other",
        ),
        "morph": View(
            views.morph,
            program.morph,
            question="What happens when parts get crowded?",
            note=CROWDING,
            controls=(
                *controls.TARGETS,
                *controls.CUTOFFS,
                controls.CALIBRATION,
                *controls.COPIES,
                controls.KAPPA,
                *controls.DRAWS,
                *controls.COMPARING,
            ),
            layers=(
                *DIAGRAM,
                Layer(LIMIT, "Limit shape ω*"),
                Layer(NORMAL, "Classical", "only ⟨N⟩ is set"),
                Layer(MEAN_GAMMA, "Fully crowded"),
            ),
            theorems=(shared_theorems.LIMIT_SHAPE, theorems.FREE_LENGTH),
            size=None,
            defaults=views.morph_defaults,
        ),
        "occupation": View(
            views.occupation,
            program.occupation,
            question="What changes if parts may repeat?",
            controls=(
                *controls.TARGETS,
                *controls.CUTOFFS,
                *controls.PARTS,
                *controls.COPIES,
                controls.FREE,
                *controls.DRAWS,
                *controls.COMPARING,
            ),
            layers=(DRAWN, COMPUTED, Layer(LIMIT, "Maxwell–Boltzmann", "the limit where copies are rare")),
            theorems=(theorems.OCCUPATION, theorems.ANY_MULTIPLICITIES),
            panel="other",
        ),
        "constants": View(
            views.free_constants,
            program.constants,
            question="How long are partitions if we set only ⟨N⟩?",
            controls=(controls.POWER, controls.REAL, *controls.COMPARING),
            layers=(Layer(EXACT, "Exact"), Layer(LIMIT, "Limit", "for large ⟨N⟩")),
            theorems=(theorems.FREE_LENGTH,),
            size=None,
            plots_are_the_answer=True,
            panel="other",
        ),
    }
)

GASES = {"fermions": widgets.slot("cap"), "bosons": html.Span("Any number of each part (bosons)")}
CARDS = {
    "classical": [
        widgets.plot("unrestricted", "Parts may repeat"),
        widgets.plot("strict", "Parts are distinct"),
    ],
    "morph": [
        widgets.plot("morph", "A diagram, and three shapes for distinct parts"),
        widgets.plot("nearness", "How far the mean diagram is from each shape"),
    ],
    "occupation": [
        widgets.plot("fermions", GASES["fermions"]),
        widgets.plot("bosons", GASES["bosons"]),
    ],
    "constants": [
        widgets.plot("large-c", "The constant C of the length"),
        widgets.plot("small-c", "The constant c of γ, the rate at which chances fall"),
    ],
}
gases = [widgets.explained("card", html.H3(title), widgets.verdict(name)) for name, title in GASES.items()]
register_page(
    __name__,
    "/ensembles",
    "Ensembles",
    TABS,
    *(widgets.on_tab(tab, widgets.row("cards", *cards)) for tab, cards in CARDS.items()),
    position=90,
    invitation="other kinds of partition",
    folds=[Fold("numbers", "The two models' numbers", [widgets.row("sheets", *gases)], "occupation")],
)
