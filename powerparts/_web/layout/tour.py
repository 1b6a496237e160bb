"""The guided tour."""

from typing import NamedTuple
from urllib.parse import urlencode

import dash

from powerparts._web.schema import TourState
from powerparts._web.state.controls import EMBED, PRESENT, SCENE
from powerparts._web.state.settings import Settings


class Scene(NamedTuple):
    """One step of the tour: a view, a question, and what to watch for."""

    link: str
    question: str
    watch: str


SCENES = [
    Scene(
        "/?q=2&N=300&M=4",
        "What is a random partition?",
        "Press New sample a few times. The chances stay the same, and different squares are kept.",
    ),
    Scene(
        "/?q=2&N=1e7&M=50",
        "What happens with fifty parts?",
        "Press Play, and compare each new diagram with the orange curve.",
    ),
    Scene(
        "/distributions?q=2&N=12500&M=5&upto=1",
        "How heavy is a partition, and how long?",
        "Press Play. As draws gather, the bars settle on the green exact law.",
    ),
    Scene(
        "/distributions?q=2&N=12500&M=5&zoom=1",
        "Why are there so many very light partitions?",
        "One small square is already a partition, hence the spike at 0. Drag ⟨M⟩ up to 10: the blue bars "
        "lose it, and the orange limit keeps only a needle.",
    ),
    Scene(
        "/joint?q=2&N=1e7&M=50",
        "Are longer partitions heavier?",
        "Look at the tilt of the cloud. Then drag ⟨M⟩ down to 2: the ellipses reach negative values, where "
        "no draw can lie.",
    ),
    Scene(
        "/shape?q=2&N=1e7&M=50",
        "Is there a typical shape?",
        "Drag ⟨M⟩ up to 200, and watch the diagrams close in on one curve. Then drag q to 1 and to 3.",
    ),
    Scene(
        "/shape?q=2&N=8e10&M=1000&tab=fluctuations",
        "What is left when the shape is taken away?",
        "Press New sample, and compare the paths in the time t with a Brownian motion.",
    ),
    Scene(
        "/extremes?q=2&N=1e7&M=50&tab=convergence&grow=length&within=0.07",
        "How many parts does a limit theorem need?",
        "Find where the Gumbel curve drops below the dotted line. The Weibull curve levels off: that law "
        "also needs sparse parts, and their crowding κ is held here. Raise ⟨N⟩ to 10⁸, and it drops too.",
    ),
    Scene(
        "/shape?q=1&N=1e7&M=300&tab=fluctuations&fixed=both",
        "What if N and M are fixed?",
        "In the time t the grey paths spread out, and the blue ones come back to 0. Then open Diagrams: "
        "the shape is the same.",
    ),
    Scene(
        "/overview?q=2&N=1e7&M=50&select=N15750000..19349999,M52..65",
        "What do unusual partitions look like?",
        "Drag the rectangle across the cloud, and watch the diagrams stretch. Then scale them by their own "
        "N and M.",
    ),
]


def scene_beside(settings: Settings, way: str) -> str | None:
    """Return the link of the "first" scene, the "next" or the one "back", or None past an end of the tour.

    Outside the tour, the first scene is the next.
    """
    number = {"next": settings[SCENE] + 1, "back": settings[SCENE] - 1}.get(way, 1)
    if not 1 <= number <= len(SCENES):
        return None
    modes = {control.name: 1 for control in (PRESENT, EMBED) if settings[control]}
    return f"{SCENES[number - 1].link}&{urlencode({SCENE.name: number} | modes)}"


def tour(settings: Settings) -> TourState:
    """Return the present scene's words, and the addresses of its neighbours."""

    def address(way: str) -> str | None:
        link = scene_beside(settings, way)
        return link and dash.get_relative_path(link)

    number = settings[SCENE]
    _, question, watch = SCENES[number - 1] if number else ("", "", "")
    return TourState(
        question=f"{number}/{len(SCENES)}  {question}",
        watch=watch,
        first=address("first"),
        back=address("back"),
        next=address("next"),
    )
