"""Laws by adding one level at a time. Only positive terms are added, so the far tails keep their digits."""

import math

import numpy as np
from reference import allowed_parts
from scipy.special import logsumexp


def log_level_laws(model, most):
    """Each part below the cutoff, and the logarithms of the chances of up to `most` copies."""
    for part in allowed_parts(model.q, model.source, model.cutoff):
        log_odds = model.log_z2 - model.gamma * part
        if model.max_multiplicity is None:
            yield part, log_odds * np.arange(most + 1) + math.log1p(-math.exp(log_odds))
        else:
            logs = log_odds * np.arange(model.max_multiplicity + 1)
            yield part, logs - np.logaddexp.reduce(logs)


def log_masses(model, variable, top, length=None, least=1):
    """Up to `top`: of the "weight", perhaps given the length, or the "length" of the parts from `least` up.

    Given the length, `top` must be the heaviest weight.
    """
    # The table leaves out the empty partition, which the lower cutoff may yet turn away.
    rows, row_step = (1, 0) if length is None else (length + 1, 1)
    log_empty, table, log_kept = 0.0, np.full((rows, top + 1), -np.inf), 0.0
    for part, logs in log_level_laws(model, 1):
        step = part if variable == "weight" else int(part >= least)
        old = table.copy()
        old[0, 0] = np.logaddexp(old[0, 0], log_empty)
        log_empty += logs[0]
        if step == 0:
            table = np.logaddexp(table + logs[0], old + math.log(-math.expm1(logs[0])))
        elif model.max_multiplicity is None:
            table = np.logaddexp(
                table + logs[0], _with_copies(old, step, row_step, logs[1] - logs[0]) + logs[0]
            )
        else:
            table = table + logs[0]
            for copies, log_chance in enumerate(logs[1:], 1):
                table = np.logaddexp(table, _shifted(old, copies * step, copies * row_step) + log_chance)
        if part == model.lower_cutoff:
            log_empty, log_kept = -np.inf, math.log(-math.expm1(log_empty))
    table[0, 0] = np.logaddexp(table[0, 0], log_empty)
    return table[-1] - (log_kept if length is None else logsumexp(table[-1]))


def log_tails(logs):
    """log P(X ≤ x) and log P(X > x), from the logarithms of the masses."""
    return np.logaddexp.accumulate(logs), np.append(np.logaddexp.accumulate(logs[::-1])[::-1][1:], -np.inf)


def _shifted(table, columns, rows):
    moved = np.full_like(table, -np.inf)
    if columns < table.shape[1] and rows < len(table):
        moved[rows:, columns:] = table[: len(table) - rows, : table.shape[1] - columns]
    return moved


def _with_copies(table, step, row_step, log_odds):
    """Times w + w² + …, which is w·(1 + w)(1 + w²)(1 + w⁴)…"""
    table, copies = _shifted(table, step, row_step) + log_odds, 1
    while copies * step < table.shape[1]:
        table = np.logaddexp(table, _shifted(table, copies * step, copies * row_step) + copies * log_odds)
        copies *= 2
    return table
