"""What a random partition is: three sentences, one diagram, and presets for the paper's figures."""

from powerparts._web import programs, widgets
from powerparts._web.controls import EXACT, LIMIT, SAMPLE
from powerparts._web.view import View, register_page
from powerparts._web.views import home

INTRODUCTION = r"""
A **partition** into distinct $q$-th powers writes a number as a sum such as $30 = 5^2 + 2^2 + 1^2$; the sum
is its **weight** $N$, and the number of parts is its **length** $M$.
To draw one at random, toss a biased coin for each power $\ell$, and keep $\ell$ with odds $z_1^{\ell} z_2$.
The numbers $z_1$ and $z_2$ are tuned so that the weight averages $\langle N\rangle$ and the length
$\langle M\rangle$.
"""
CAPTION = "Each row is one part, so the area is $N$ and the height is $M$. Press Step for the next draw."
SOURCE = (
    "After J. C. Peyen, L. V. Bogachev and P. P. Martin, *Boltzmann Distribution on “Short” Integer "
    "Partitions with Power Parts: Limit Laws and Sampling*."
)
PRESETS = [
    ("Start small", "Cells you can count", "/?q=1&N=60&M=5&seed=2"),
    ("Figure 3", "The limit shape", "/shape?q=2&N=1.25e7&M=50&compare=1&diagrams=1"),
    ("Figure 4a", "Few parts", "/distributions?q=2&N=12500&M=5"),
    ("Figure 4b", "Many parts", "/distributions?q=2&N=1e7&M=50"),
    ("Figure 5", "N and M together", "/joint?q=2&N=1e7&M=50&tab=levels"),
]


register_page(
    __name__,
    "/",
    "Partition",
    View(home.diagram, programs.diagram, size=None),
    widgets.prose(INTRODUCTION, className="introduction"),
    widgets.presets(PRESETS),
    widgets.plot(
        "diagram",
        widgets.slot("sum"),
        CAPTION,
        widgets.legend(SAMPLE, (EXACT, "Exact mean"), (LIMIT, "Limit shape")),
    ),
    widgets.prose(SOURCE, className="source"),
    order=0,
)
