"""What an unknown address shows. The menu keeps the link's settings, so they are not lost."""

from powerparts._web.frames.view import Picture, View
from powerparts._web.layout.page import register_page

WORDS = {
    "answer": "There is no page at this address.",
    "try": "choose a page above. Your settings go with you.",
}

register_page(
    __name__,
    "/404",
    "No such page",
    View(
        lambda run: Picture(run.goal, text=WORDS), question="Is the link mistyped?", size=None, panel="none"
    ),
)
