"""What an unknown address shows. The panel keeps working, so the link's settings are not lost."""

import dash

from powerparts._web import widgets
from powerparts._web.page import Page, Picture

dash.register_page(
    __name__,
    path="/404",
    title="No such page · powerparts",
    page=Page(lambda run: Picture(run.goal), size=None),
)

layout = widgets.page_layout(
    "/404", widgets.prose("There is no page at this address. Choose one above: your settings go with you.")
)
