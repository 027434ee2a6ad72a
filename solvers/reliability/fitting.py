"""Laws fitted to service records by maximum likelihood, with 95 % intervals."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.errors import InputError
from solvers.model import laws
from solvers.model.mission_checks import law_faults
from solvers.monitor import UNWATCHED, Monitor
from solvers.reliability.hazards import Floats, hazard
from solvers.vulnerability.sampling import Z_95

# From the mean life to a first guess.
_STARTS: dict[Callable[[float, float], laws.Law], Callable[[float], tuple[float, float]]] = {
    laws.Weibull: lambda mean: (1.2, mean),
    laws.Lognormal: lambda mean: (mean, 1.0),
    laws.Normal: lambda mean: (mean, mean / 2),
    laws.Gamma: lambda mean: (1.5, mean),
}


class ServiceRecords(NamedTuple):
    hours: Floats
    failures: NDArray[np.int64]
    # Each row is one life that ended in a failure or was cut short. Otherwise it is a count of failures in some hours.
    lives: bool


class Fit(NamedTuple):
    law: laws.Law
    intervals: dict[str, tuple[float, float]]
    # Akaike's criterion: the lowest is the best.
    aic: float


def fit_laws(records: ServiceRecords, monitor: Monitor = UNWATCHED) -> tuple[list[Fit], list[str]]:
    """The fits, best first, and why any law is missing."""
    from scipy.special import gammaincinv

    count, total = int(records.failures.sum()), float(records.hours.sum())
    if not total > 0:
        raise InputError("the records hold no hours of service")
    if not count:
        bound = -math.log(0.05) / total
        raise InputError(
            f"with no failure in {total:,.6g} h no law is determined; the rate is below {bound:.3g} /h at 95 %"
        )
    # Nakamura's equation 49, with Garwood's interval.
    interval = float(gammaincinv(count, 0.025) / total), float(gammaincinv(count + 1, 0.975) / total)
    fits = [Fit(laws.Exponential(count / total), {"rate": interval}, 2 - 2 * count * (math.log(count / total) - 1))]
    if not records.lives:
        return fits, ["Counts of failures determine only a constant rate."]
    if len(np.unique(records.hours[records.failures > 0])) < 2:
        return fits, ["A law with two parameters needs failures at two different times."]
    notes = []
    for number, (kind, start) in enumerate(_STARTS.items()):
        monitor.report(number / len(_STARTS), "Fitting")
        if fit := _fit(kind, np.log(start(total / count)), records):
            fits.append(fit)
        else:
            notes.append(f"These records do not determine a {kind.__name__} law.")
    return sorted(fits, key=lambda fit: fit.aic), notes


@np.errstate(all="ignore")
def _fit(kind: Callable[[float, float], laws.Law], start: Floats, records: ServiceRecords) -> Fit | None:
    """In the logarithms of the parameters, with intervals from the curvature of the likelihood."""
    from scipy.optimize import minimize

    ends = records.hours[records.failures > 0]

    def cost(logs: Floats) -> float:
        law = kind(*np.exp(logs))
        rates = (hazard(law, ends * (1 + 1e-5)) - hazard(law, ends * (1 - 1e-5))) / (2e-5 * ends)
        value = float(hazard(law, records.hours).sum() - np.log(rates).sum())
        return value if math.isfinite(value) else 1e300

    found = minimize(cost, start, method="Nelder-Mead", options={"xatol": 1e-6, "fatol": 1e-6, "maxfev": 2000})
    at, steps = found.x, 1e-3 * np.eye(2)
    curvature = np.array(
        [[cost(at + a + b) - cost(at + a - b) - cost(at - a + b) + cost(at - a - b) for a in steps] for b in steps]
    )
    law = kind(*np.exp(at).tolist())
    # A likelihood that is almost flat in some direction leaves a parameter open by orders of magnitude.
    if not found.success or np.linalg.eigvalsh(curvature / 4e-6).min() < 0.05 or any(law_faults("", law)):
        return None
    spread = Z_95 * np.sqrt(np.linalg.inv(curvature / 4e-6).diagonal())
    bounds = zip(np.exp(at - spread).tolist(), np.exp(at + spread).tolist(), strict=True)
    return Fit(law, dict(zip(law.__struct_fields__, bounds, strict=True)), 4 + 2 * float(found.fun))


def observed_hazard(records: ServiceRecords) -> tuple[Floats, Floats]:
    """For a probability plot: each time of failure, with H from the middle of its step in Kaplan and Meier's curve."""
    order = np.lexsort((-records.failures, records.hours))
    failed = records.failures[order] > 0
    surviving = np.append(1, np.cumprod(1 - 1 / np.arange(len(order), 0, -1)[failed]))
    return records.hours[order][failed], -np.log((surviving[1:] + surviving[:-1]) / 2)
