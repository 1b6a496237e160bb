"""The guided tour and the glossary."""

from typing import Any, NamedTuple
from urllib.parse import urlencode

import dash

from powerparts._web.controls import EMBED, PRESENT, SCENE
from powerparts._web.settings import Settings


class Scene(NamedTuple):
    link: str
    question: str
    watch: str


SCENES = [
    Scene(
        "/?q=1&N=60&M=5&seed=2",
        "What does a random partition look like?",
        "Press Step. Each row is a part; both the area N and the height M change from draw to draw.",
    ),
    Scene(
        "/?q=2&N=1e7&M=50",
        "And with fifty squares?",
        "Press Play. The draws differ in every part, yet all keep near one curve.",
    ),
    Scene(
        "/distributions?q=2&N=12500&M=5&upto=1",
        "How are N and M distributed?",
        "Press Play. The bars settle on the green exact law, which lies close to the orange limit.",
    ),
    Scene(
        "/distributions?q=2&N=12500&M=5&zoom=1",
        "Why are there so many light partitions?",
        "A lone small square makes one, so the density has a spike at 0. Raise ⟨M⟩ to 10 and it fades.",
    ),
    Scene(
        "/joint?q=2&N=1e7&M=50",
        "Do more parts weigh more?",
        "The cloud leans. Lower ⟨M⟩, and see the ellipses stop holding their share.",
    ),
    Scene(
        "/shape?q=2&N=1e7&M=50",
        "Is there a typical shape?",
        "Raise ⟨M⟩, and the diagrams close in on one curve. Then change q.",
    ),
    Scene(
        "/shape?q=2&N=8e10&M=1000&tab=fluctuations",
        "What is left when the shape is taken away?",
        "On the right the paths spread like √t: they are Brownian motions.",
    ),
    Scene(
        "/extremes?q=2&N=1e7&M=50&tab=convergence&grow=length",
        "How large is large enough?",
        "The largest part needs hundreds of parts to come within 0.05 of Gumbel; the smallest, a larger ⟨N⟩.",
    ),
]

GLOSSARY = {
    "q": "The power: the parts are 1, 2^q, 3^q, …, rounded down if q is not whole.",
    "ℓ, j, k": "A part, and its root or level: ℓ = j^q.",
    "N, M": "The weight of a random partition (the sum of its parts) and its length (their number).",
    "⟨N⟩, ⟨M⟩": "The targets for their means.",
    "E, Var, s.e.": "Mean, variance, and the standard error of a sample's figure.",
    "n, m": "A given weight and length, in a search or a count.",
    "z₁, z₂": "A partition has a probability proportional to z₁^N · z₂^M. z₂ is also called the fugacity.",
    "γ": "−log z₁. Its inverse is the size of a typical part, or the temperature.",
    "κ": "The crowding, ⟨M⟩^(q+1)/⟨N⟩. Partitions are short, and the theorems hold, as it tends to 0.",
    "L, L₀": "The cutoffs: no part exceeds L, and if L₀ is used, some part is at most L₀.",
    "δ": "The chance of a part beyond L. In a search, the chance of a false VOID.",
    "x, Y(x)": "A place along the Young diagram, and its height there: the number of parts from x up.",
    "ω*": "The limit shape, Γ(1/q, x)/Γ(1/q). Γ is the gamma function, here also the incomplete one.",
    "t": "The time ω*(x) of the fluctuations. In a search, a number of attempts.",
    "N*, M*": "N and M, less their targets and over their limit deviations.",
    "α": "The share of the normal law that an ellipse leaves outside.",
    "μ, K, S": "The mean and the covariance matrix of (N, M), and their signal-to-noise matrix.",
    "Distance": "The widest gap between two distribution functions (CDFs).",
    "χ², d.f., p": "Pearson's test of the sample against the exact law. A tiny p would mean a misfit.",
    "Q–Q": "The quantiles of one law against those of another.",
    "g, G, π₀, x₀": "The Poisson-Gamma density, its CDF, its atom at 0, and the place of its dip.",
    "B_q": "The shift of the Gumbel law, about log ⟨M⟩.",
    "θ": "A search accepts the weights from n to θn.",
    "t*, VOID": "The attempts after which a search gives up, and its answer then.",
    "T1, T2, T3": "The tasks: one weight, each weight of a window, any weight of a window.",
    "c_q, C_q": "With a free length, γ and E M are these constants times powers of ⟨N⟩.",
}


def tour(settings: Settings) -> dict[str, Any]:
    """The present scene's words, and the links to its neighbours.

    Outside the tour, the next one is the first.
    """
    number = settings[SCENE]
    modes = {control.name: 1 for control in (PRESENT, EMBED) if settings[control]}

    def link(to: int) -> str | None:
        if not 1 <= to <= len(SCENES):
            return None
        return dash.get_relative_path(f"{SCENES[to - 1].link}&{urlencode({SCENE.name: to} | modes)}")

    _, question, watch = SCENES[number - 1] if number else ("", "", "")
    words = {"question": f"{number}/{len(SCENES)}  {question}", "watch": watch}
    return words | {"first": link(1), "back": link(number - 1), "next": link(number + 1)}
