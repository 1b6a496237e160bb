"""What an unknown address shows. The panel keeps working, so the link's settings are not lost."""

from powerparts._web import widgets
from powerparts._web.view import Picture, View, register_page

WORDS = widgets.prose("There is no page at this address. Choose one above: your settings go with you.")

register_page(
    __name__, "/404", "No such page", View(lambda run: Picture(run.goal), size=None), WORDS, order=None
)
