import numpy as np
import pytest
from scipy import stats
from scipy.linalg import expm

from solvers import InputError
from solvers.files.service_records import read_service_records
from solvers.files.tables.options import ReadOptions
from solvers.model import laws
from solvers.reliability.fitting import ServiceRecords, fit_laws, observed_hazard
from solvers.reliability.fleet import fleet_count
from solvers.reliability.hazards import Draws, failed_by, hazard

HOURS = np.array([1e-3, 5, 40, 100, 300])
PEERS = {
    laws.Exponential(0.01): stats.expon(scale=100),
    laws.Weibull(2.5, 80): stats.weibull_min(2.5, scale=80),
    laws.Normal(30, 40): stats.truncnorm(-0.75, np.inf, 30, 40),
    laws.Lognormal(50, 0.8): stats.lognorm(0.8, scale=50),
    laws.Gamma(3, 20): stats.gamma(3, scale=20),
    laws.PerDemand(0.02, 1): stats.geom(0.02),
    laws.Wear(((0.1, 0.2, 8),)): stats.fatiguelife(0.5, scale=80),
}
OTHERS = [
    laws.Wear(((0.1, 0.2, 8), (1, 9, 60))),
    laws.RisingRate(0.001, 0.05, 0.004),
    laws.Constant(0.3),
    laws.Fixed(40),
]


@pytest.mark.parametrize("law", PEERS, ids=repr)
def test_a_law_agrees_with_scipy_in_both_tails(law):
    assert failed_by(law, HOURS) == pytest.approx(PEERS[law].cdf(HOURS), rel=1e-8, abs=1e-300)
    assert np.exp(-hazard(law, HOURS)) == pytest.approx(PEERS[law].sf(HOURS), rel=1e-8, abs=0)


def test_several_worn_parameters_multiply():
    first, second = (np.exp(-hazard(laws.Wear((each,)), HOURS)) for each in OTHERS[0].parameters)
    assert np.exp(-hazard(OTHERS[0], HOURS)) == pytest.approx(first * second)


def test_a_rising_rate_solves_its_chain_of_wear():
    steps = np.arange(80)
    generator = np.diag(-(0.001 + 0.05 + 0.004 * steps)) + np.diag(np.full(79, 0.05), 1)
    assert np.exp(-hazard(OTHERS[1], HOURS)) == pytest.approx([expm(generator * t)[0].sum() for t in HOURS], rel=1e-9)


@pytest.mark.parametrize("law", [*PEERS, *OTHERS], ids=repr)
def test_draws_follow_the_law(law):
    draws, random = Draws([None, law]), np.random.default_rng(0)
    for times in (draws.draw(random, np.ones(20_000, int)), draws.first(random, 20_000, 300)[:, 1]):
        assert (times[:, None] <= HOURS).mean(axis=0) == pytest.approx(failed_by(law, HOURS), abs=0.012)


@pytest.mark.parametrize("hours", [70, 500, 20_000])
@pytest.mark.parametrize("law", [laws.Gamma(3, 20), laws.Gamma(0.7, 100)], ids=repr)
def test_a_fleets_failures_are_the_sum_of_its_lives(law, hours):
    expected = stats.gamma.cdf(hours, law.shape * np.arange(1, 2000), scale=law.scale).sum()
    assert fleet_count(law, 7, hours) == pytest.approx(7 * expected, rel=0.01)


def censored(seed, count=60):
    lives = 900 * np.random.default_rng(seed).weibull(2, count)
    return ServiceRecords(np.minimum(lives, 1000), (lives < 1000).astype(int), lives=True)


def test_fits_agree_with_scipys():
    records = censored(0)
    data = stats.CensoredData.right_censored(records.hours, records.failures == 0)
    found = {type(fit.law): fit.law for fit in fit_laws(records)[0]}
    assert (found[laws.Weibull].shape, found[laws.Weibull].scale) == pytest.approx(
        stats.weibull_min.fit(data, floc=0)[::2], rel=1e-3
    )
    assert (found[laws.Lognormal].sigma, found[laws.Lognormal].median) == pytest.approx(
        stats.lognorm.fit(data, floc=0)[::2], rel=1e-3
    )
    assert (found[laws.Gamma].shape, found[laws.Gamma].scale) == pytest.approx(
        stats.gamma.fit(data, floc=0)[::2], rel=1e-3
    )
    times, totals = observed_hazard(records)
    steps = stats.ecdf(data).sf
    assert np.exp(-totals) == pytest.approx((steps.evaluate(times) + steps.evaluate(times - 1e-6)) / 2)


def test_the_intervals_cover_the_truth():
    fits = [fit for seed in range(60) for fit in fit_laws(censored(seed))[0] if isinstance(fit.law, laws.Weibull)]
    assert 52 <= sum(low < 2 < high for low, high in (fit.intervals["shape"] for fit in fits)) < 60 == len(fits)


def test_counts_give_a_rate_and_too_little_gives_a_message():
    (fit,), _ = fit_laws(ServiceRecords(np.array([1000.0, 3000]), np.array([1, 4]), lives=False))
    assert fit.law == laws.Exponential(5 / 4000)
    assert fit.intervals["rate"] == pytest.approx((stats.chi2.ppf(0.025, 10) / 8000, stats.chi2.ppf(0.975, 12) / 8000))
    assert "two different times" in fit_laws(ServiceRecords(np.array([5.0, 5]), np.array([1, 1]), lives=True))[1][0]
    with pytest.raises(InputError, match=r"no failure in 1,000 h.*below 0\.003"):
        fit_laws(ServiceRecords(np.array([1000.0]), np.array([0]), lives=True))


def test_a_quantity_repeats_its_row(tmp_path):
    (path := tmp_path / "r.csv").write_text("hours,failed,quantity\n100,yes,\n500,no,40\n")
    records = read_service_records(path, ReadOptions())
    assert (records.hours.sum(), records.failures.sum()) == (20_100, 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("unit,hours,failures\nA,10,1\nTotal,10,1\n", "row of totals"), ("hours,event\n10,F\n", "failed or false")],
)
def test_records_that_would_be_misread_are_refused(tmp_path, text, cause):
    (path := tmp_path / "r.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_service_records(path, ReadOptions())
