"""An assessment that takes its growth from a growth fit."""

import numpy as np
import polars as pl
import pytest
from scipy import stats

import yearclass
from support.projects import QUICK, tiny_project
from support.prose import words
from yearclass.errors import InputError
from yearclass.models.base import build
from yearclass.models.fitting import evaluate
from yearclass.report.sections.outside_growth import outside_growth
from yearclass.report.sections.parts import Plot
from yearclass.spec.project import Project
from yearclass.workflow.gathering import gather


def draws(count=400, linf=0.6):
    """In metres, with log Linf and log k correlated."""
    z = np.random.default_rng(1).normal(size=(4, count))
    columns = {"linf": linf * np.exp(0.12 * z[0]), "k": 0.3 * np.exp(0.04 * z[1] - 0.05 * z[0])}
    columns |= {"t0": 0.1 * z[2], "sigma": 0.1 * np.exp(0.05 * z[3]), "length_units": "m"}
    return pl.DataFrame(columns)


def project(folder, frame, changes=None, **growth):
    return tiny_project(
        folder, changes, {"growth.csv": frame}, growth={"fit": "growth.csv", **growth}
    )


def section_text(folder):
    """The words of the report's section on growth. Its charts are made on the way."""
    pieces = list(outside_growth(gather(folder)))
    assert all(piece.chart() for piece in pieces if isinstance(piece, Plot))
    return words([piece for piece in pieces if not isinstance(piece, Plot)])


def as_means(frame):
    """Linf, k, t0 and c.v. of the mean length in cm, by SciPy's lognormal."""
    length = stats.lognorm(frame["sigma"].to_numpy(), scale=100 * frame["linf"].to_numpy())
    return np.c_[length.mean(), frame["k"], frame["t0"], length.std() / length.mean()]


def test_fixed_growth_is_the_median_of_each_sexs_mean_length_in_the_stocks_units(tmp_path):
    sexes = {"female": draws(), "male": draws(linf=0.5)}
    both = pl.concat(frame.with_columns(sex=pl.lit(sex)) for sex, frame in sexes.items())
    folder = project(tmp_path, both, {"stock": {"categories": ["male", "female"]}})
    fit = evaluate(build(Project(folder)))
    fixed = dict(fit.table("fixed")["parameter", "value"].rows())
    for sex, frame in sexes.items():
        ours = [fixed[f"{name}[{sex}]"] for name in ("linf", "k", "t0", "length_cv")]
        assert ours == pytest.approx(np.median(as_means(frame), axis=0))
    with pytest.raises(InputError, match="Choose one with `sex`"):
        build(Project(project(tmp_path / "unsexed", both)))


def test_the_joint_prior_is_a_multivariate_normal_with_its_jacobian(tmp_path):
    model, means = build(Project(project(tmp_path, draws(), use="prior"))), as_means(draws())
    scaled = np.c_[np.log(means[:, :2]), means[:, 2], np.log(means[:, 3])]
    density = stats.multivariate_normal(scaled.mean(axis=0), np.cov(scaled.T)).logpdf(scaled)
    density -= scaled[:, [0, 1, 3]].sum(axis=1)
    ours = []
    for row in means[:3]:
        values = dict(zip(("linf", "k", "t0", "length_cv"), row, strict=True))
        objective = evaluate(model, values | {"q[survey]": 0.3}).table("objective")
        ours.append(objective.filter(kind="prior")["value"].sum())
    assert np.diff(ours) == pytest.approx(-np.diff(density[:3]))


def test_pooling_over_growth_draws_widens_the_interval_of_r0(tmp_path):
    changes = QUICK | {"growth_refits": {"refits": 3}, "profile": {"linf": {"values": [50, 70]}}}
    folder = project(tmp_path, draws(), changes, use="pooled")
    assert not yearclass.run(folder, workers=1, report=False).failed
    r0 = yearclass.show(folder, "pooled").filter(quantity="r0").row(0, named=True)
    assert r0["lower"] < r0["fixed_lower"] < r0["fixed_upper"] < r0["upper"]
    assert r0["widening"] > 2
    linf = yearclass.show(folder, "growth_refits").filter(name="linf")["value"]
    assert linf.min() < 55 < 65 < linf.max()
    text = section_text(folder)
    for phrase in ("each of 3 draws of growth", "From the growth fit", "those data prefer"):
        assert phrase in text


def test_growth_that_strays_from_the_growth_fit_is_pointed_out(tmp_path):
    own = {"linf": 90, "k": 0.3, "t0": 0, "cv": 0.1}
    folder = project(tmp_path, draws(), use="compare", **own)
    yearclass.fit(folder, at="start")
    text = section_text(folder)
    assert "outside the growth fit's 95% interval for asymptotic length." in text


@pytest.mark.parametrize(
    ("frame", "growth", "phrase"),
    [
        (draws(1), {"use": "prior"}, "fewer than 50 different draws"),
        (draws().with_columns(length_units=pl.lit("unknown")), {}, "Set `length_units`"),
        (draws(), {"linf": 60}, "has no linf"),
        (draws(), {"fit": "absent.nc"}, "no such file"),
        (draws(), {"fit": "../growth.csv"}, "outside the project"),
    ],
)
def test_growth_that_cannot_be_used_is_refused(tmp_path, frame, growth, phrase):
    with pytest.raises(InputError, match=phrase):
        build(Project(project(tmp_path, frame, **growth)))
