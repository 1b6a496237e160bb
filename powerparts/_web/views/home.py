"""One Young diagram."""

from powerparts._model.cutoffs import upper_level
from powerparts._numbers import typeset_sum
from powerparts._web.figures.young import diagram_figure
from powerparts._web.run import Run
from powerparts._web.view import Picture

_RARELY_WIDER = 0.03  # the share of draws that outgrow the axis


def diagram(run: Run) -> Picture:
    model = run.model
    parts = run.last_partition()
    usual_width = model._measure.part(upper_level(model._measure, _RARELY_WIDER))
    title = f"N = {typeset_sum(parts.tolist(), model.q, most=9)},  M = {len(parts):,}"
    figure = diagram_figure(parts, model, usual_width)
    return Picture(run.goal, {"diagram": figure}, {"sum": title})
