"""A script pins curves and locks axes on a page, and Python does for a notebook. The two must agree."""

from copy import deepcopy

import pytest
from frames import finished
from node import evaluate

from powerparts._web.hosting.standalone import references

pytestmark = pytest.mark.usefixtures("in_app")

DRESS = """globalThis.window = globalThis;
(0, eval)(readFileSync("assets/dress.js", "utf8"));
const [figure, other] = given;
const [pinned, locked] = [structuredClone(figure), structuredClone(figure)];
powerparts.dress.takeAxes(locked.layout, structuredClone(other.layout), false);
pinned.data.push(...powerparts.dress.pinned(pinned, other, "var(--muted)"));
powerparts.dress.takeAxes(pinned.layout, other.layout, true);
const result = [pinned, locked];"""


@pytest.mark.parametrize(
    ("view", "plot"),
    [
        ("/distributions?", "weight"),
        ("/distributions?log=1", "length"),
        ("/shape?compare=2", "shapes"),
        ("/overview?", "cloud"),
    ],
)
def test_the_script_and_python_pin_and_lock_alike(view, plot):
    figure, other = (
        finished(f"{view}&q=1&size=9&diagrams=2&{means}")["figures"][plot]
        for means in ("N=900&M=5", "N=4000&M=9")
    )
    pinned, locked = deepcopy(figure), deepcopy(figure)
    references.pin(pinned, other)
    references.lock(locked, other)
    assert len(pinned["data"]) > len(figure["data"])
    for ours, theirs in zip((pinned, locked), evaluate(DRESS, [figure, other]), strict=True):
        assert ours["data"] == theirs["data"]
        for name in references.axes_of(ours["layout"]):
            axis = {key: value for key, value in ours["layout"][name].items() if value is not None}
            assert axis == theirs["layout"][name]
