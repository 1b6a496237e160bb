"""The coins behind a draw: each candidate part with its chance, lit if it was kept."""

import math

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._model.powers import level_grid
from powerparts._numbers import round_to, typeset, typeset_part
from powerparts._web.figures.style import Figure, axis, curve, dots, figure, numbers

_MOST_BARS = 32
_MOST_STEMS = 400  # more would run together
_TICKS = 5


def candidates_figure(parts: Integers, model: Boltzmann, usual_last: int) -> Figure:
    """Candidates stand evenly, in their order, up to the level `usual_last` or the last one kept."""
    kept, copies = np.unique(model._sampled.measure.level_of(parts), return_counts=True)
    last = max(usual_last, int(kept.max(initial=0)))
    return _each(model, last, kept, copies) if last <= _MOST_BARS else _many(model, last, kept)


def _each(model: Boltzmann, last: int, kept: Integers, copies: Integers) -> Figure:
    levels = np.arange(1, last + 1)
    chances, is_kept = _chances(model, levels), np.isin(levels, kept)
    words = np.array([_percent(chance) for chance in chances.tolist()], object)
    for level, count in zip(kept.tolist(), copies.tolist(), strict=True):
        if count > 1:
            words[level - 1] += f"<br>×{count:,}"
    parts = model._measure.parts(levels).tolist()
    names = [f"{part:,}" if parts[-1] < 1e4 else typeset_part(part, model.q) for part in parts]

    def bars(name: str, chosen: np.ndarray, fill: str, ink: str) -> dict:
        return {
            "type": "bar",
            "meta": "candidates",
            "name": name,
            "x": levels[chosen].tolist(),
            "y": numbers(chances[chosen]),
            "width": 0.84,
            "text": words[chosen].tolist(),
            "textposition": "outside",
            "constraintext": "none",
            "cliponaxis": False,
            "textfont": {"color": ink},
            "hoverinfo": "skip",
            "marker": {"color": fill},
        }

    lit = [f"<b>{name}</b>" if is_lit else name for name, is_lit in zip(names, is_kept, strict=True)]
    ticks = {"tickvals": levels.tolist(), "ticktext": lit, "ticks": "", "showgrid": False}
    widest = max(4, *map(len, names))
    return figure(
        [
            bars("Dropped", ~is_kept, "var(--rule)", "var(--muted)"),
            bars("Kept", is_kept, "var(--sample)", "var(--sample)"),
        ],
        xaxis=axis("the first candidates; blue ones were kept", 0.4, last + 0.6, **ticks),
        yaxis=axis("chance", 0, 1.4 * chances.max(), showticklabels=False, showgrid=False, ticks=""),
        barmode="overlay",
        meta={"letters": last * widest},  # where they do not fit across, the browser turns them upright
    )


def _many(model: Boltzmann, last: int, kept: Integers) -> Figure:
    levels = np.union1d(level_grid(last, 60), np.linspace(1, last, 120).astype(np.int64)).clip(1)
    chances = _chances(model, levels)
    stride = math.ceil(max(len(kept), 1) / _MOST_STEMS)
    lit = kept[::stride]
    tops = _chances(model, lit)
    gaps = np.full(len(lit), np.nan)
    stems = np.column_stack([lit, lit, gaps]).ravel(), np.column_stack([0 * tops, tops, gaps]).ravel()
    area = {"fill": "tozeroy", "fillcolor": "var(--beyond)", "line": {"color": "var(--muted)", "width": 1.5}}
    label = "Kept" if stride == 1 else f"Kept (1 in {stride:,} shown)"
    traces = [
        curve("candidates", "Chance", levels, chances, **area, label="Chance of each candidate", at=0.5),
        curve("candidates", "Stems", *stems, line={"color": "var(--sample)", "width": 1}),
        dots("candidates", "Kept", lit, tops, marker={"size": 5, "color": "var(--sample)"}, label=label),
    ]
    top = float(chances.max())
    step = int(round_to(last / _TICKS, 1))
    marked = np.append(1, np.arange(step, last - step // 2, step))
    names = [typeset_part(part, model.q) for part in model._measure.parts(marked).tolist()]
    ticks = {"tickvals": marked.tolist(), "ticktext": names, "showgrid": False}
    return figure(
        traces,
        xaxis=axis("candidate parts, in order", 0, 1.01 * last, **ticks),
        yaxis=axis("chance", 0, 1.15 * top, tickvals=[0, top], ticktext=["0", typeset(top, 2)]),
        meta={"letters": len(names) * (1 + max(map(len, names)))},
    )


def _chances(model: Boltzmann, levels: Integers) -> Floats:
    """That a candidate is kept at least once."""
    measure = model._measure
    return -np.expm1(-measure.level_hazard(measure.log_odds(measure.parts(levels).astype(float))))


def _percent(chance: float) -> str:
    if chance > 0.995:
        return "&gt;99%"
    if chance < 0.001:
        return "≈0"
    return f"{typeset(100 * chance, 2 if chance >= 0.095 else 1)}%"
