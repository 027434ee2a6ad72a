"""The charts of laws, of their fit to records, and of reliability."""

from collections.abc import Callable, Sequence

import numpy as np

from app import wording
from app.drawing.line_chart import Chart, Stroke, points_of
from solvers.model.laws import Law
from solvers.reliability.fitting import Fit, ServiceRecords, observed_hazard
from solvers.reliability.hazards import failed_by, hazard, time_at
from solvers.reliability.reliability import Reliability

_MOST_DOTS = 150


def law_chart(law: Law, done: str) -> Chart:
    last = float(time_at(law, np.array([4.0]))[0])
    hours = np.linspace(0, 1.1 * last if 0 < last < 1e12 else 24, 120)
    curve = [(0.0, 0.0), *points_of(hours, failed_by(law, hours))]
    return Chart("The law", "Hours", done, [Stroke("", curve, 1)], [wording.NOT_SAMPLED])


def reliability_chart(results: Sequence[Reliability], label: Callable[[str], str]) -> Chart:
    strokes = [
        Stroke(label(each.capability), points_of(each.hours, each.reliability), number, number // 8 % 4)
        for number, each in enumerate(results)
    ]
    return Chart("Reliability without repair", "Hours", "Reliability", strokes, [wording.reliability_method(results)])


@np.errstate(divide="ignore")
def probability_plot(records: ServiceRecords, fits: Sequence[Fit]) -> Chart:
    """On Weibull paper, where that law is a straight line. Counts of failures are plotted as they add up."""
    notes = ["Fitted to the records by maximum likelihood."]
    if not records.lives:
        hours, counts = records.hours.cumsum(), records.failures.cumsum()
        line = Stroke("Exponential", [(0, 0), (float(hours[-1]), float(counts[-1]))], 1)
        return Chart("Failures in service", "Hours", "Failures", [_dots(hours, counts), line], notes)
    x, y = np.log10(observed_hazard(records))
    at = np.linspace(x.min() - 0.1, x.max() + 0.1, 80)
    lines = ((type(fit.law).__name__, np.log10(hazard(fit.law, 10**at))) for fit in fits)
    strokes = [
        Stroke(name, points_of(at, np.where(h > y.min() - 0.7, h, np.nan)), n) for n, (name, h) in enumerate(lines, 1)
    ]
    return Chart("Probability plot", "log₁₀ of the hours", "log₁₀ (−ln R)", [*strokes, _dots(x, y)], notes)


def _dots(x: np.ndarray, y: np.ndarray) -> Stroke:
    every = len(x) // _MOST_DOTS + 1
    return Stroke("Records", points_of(x[::every], y[::every]), 0, dots=True)
