"""`yearclass recruitment`: pairing, the table, and the plots."""

import io

import polars as pl
import pytest
import typer
from typer.testing import CliRunner

from yearclass.cli.recruitment import recruitment as command
from yearclass.errors import InputError
from yearclass.workflow.recruitment import recruitment

STOCK = pl.DataFrame(
    {
        "year": [2000, 2001, 2002, 2003, 2005, 2006, 2007, 2008, 2009, 2010],
        "ssb": [10, 20, 30, 40, 50, 60, 70, 80, 90, 100],
        "recruits": [5, 9, 14, 16, 22, 15, 31, 19, 27, None],
    }
)


def run(*arguments):
    app = typer.Typer()
    app.command()(command)
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def save(path, frame):
    frame.write_csv(path)
    return path


def test_recruits_are_paired_by_year_across_gaps(tmp_path):
    by_column = recruitment(save(tmp_path / "a.csv", STOCK.with_columns(recruit_age=2).reverse()))
    by_flag = recruitment(save(tmp_path / "b.csv", STOCK), recruit_age=2)
    for result in (by_column, by_flag):
        assert result.ycs.filter(curve="lowess").select("year_class", "ssb", "recruits").rows() == [
            (2000, 10, 14),
            (2001, 20, 16),
            (2003, 40, 22),
            (2005, 50, 31),
            (2006, 60, 19),
            (2007, 70, 27),
        ]


def test_many_series_as_csv(tmp_path):
    stocks = [STOCK.with_columns(stock=pl.lit(s), recruit_age=a) for s, a in (("=x", 0), ("y", 1))]
    table = pl.read_csv(io.StringIO(run(save(tmp_path / "a.csv", pl.concat(stocks)), "--csv")))
    assert table.columns[:5] == ["series", "curve", "n", "sigma", "delta_aic"]
    assert table.filter(curve="ricker").select("series", "n").rows() == [("'=x", 9), ("y", 7)]


def test_a_discarded_fit_is_reported_and_plots_stay_in_their_folder(tmp_path):
    rising = STOCK.with_columns(pl.col("recruits") * pl.col("ssb"), series=pl.lit("../up"))
    output = run(save(tmp_path / "a.csv", rising), "--recruit-age", 0, "--plots", tmp_path / "p")
    assert output.count("discarded: beta is not positive") == 2
    assert "fewer than 15 years" in output
    assert [plot.parent.name for plot in tmp_path.rglob("*.png")] == ["p"] * 4


def test_a_remedy_names_the_flag_that_applies_it(tmp_path):
    path = save(tmp_path / "a.csv", STOCK.fill_null(-999).with_columns(recruit_age=1))
    with pytest.raises(InputError, match=r"`--tables 'missing = \[-999\]'`\.$"):
        run(path)
    assert "ricker" in run(path, "--tables", "missing = [-999]")
    with pytest.raises(InputError, match='Did you mean "missing"'):
        run(path, "--tables", "mising = [-999]")


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (STOCK, "age at recruitment is not given"),
        (STOCK.with_columns(recruit_age=pl.col("year") % 2), "line 3: .* at age 1 here, and at 0"),
        (STOCK.with_columns(recruit_age=6), "has 4 years"),
        (STOCK.with_columns(recruit_age=1, ssb=5), "SSB that differs"),
        (STOCK.with_columns(recruit_age=1).fill_null(0), "line 11.*0 is not above zero"),
    ],
)
def test_refusals(tmp_path, frame, cause):
    with pytest.raises(InputError, match=cause):
        recruitment(save(tmp_path / "a.csv", frame))
