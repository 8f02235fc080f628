"""One script under Rscript and rpy2, and our diagnostics beside coda's, posterior's and loo's."""

import re
from pathlib import Path

import pytest
from polars.testing import assert_frame_equal

import yearclass
from support.documents import read_rendered
from support.projects import CATCH, QUICK, tiny_project
from yearclass.report.formatting import number
from yearclass.resources import BUNDLED

ASSESS = BUNDLED / "rbridge/inst/scripts/assess.R"
DIAGNOSTICS = Path(__file__).with_name("diagnostics.R")
NO_LOCALE = dict.fromkeys(("LANG", "LC_ALL", "LC_CTYPE"), "")
SMALL = """
if (!exists("arguments")) arguments <- commandArgs(trailingOnly = TRUE)
saveRDS(yearclass::yc_fit(arguments[1], seed = 5)$tables, file.path(arguments[1], "tables.rds"))
"""


def assert_same_tables(folder, fit):
    saved = yearclass.r.read_frames(folder / "tables.rds")
    assert list(saved) == list(fit.tables)
    for name, table in fit.tables.items():
        assert_frame_equal(saved[name], table, check_exact=True)


def assert_same_diagnostics(r, fit):
    theirs = r.source(DIAGNOSTICS, fit=fit)
    ours = fit.table("convergence").select(theirs["convergence"].columns)
    assert_frame_equal(ours, theirs["convergence"], rel_tol=1e-6)
    if fit.provenance["tool"] == "yearclass":
        ours = fit.table("loo_points").select(theirs["loo"].columns)
        assert_frame_equal(ours, theirs["loo"], rel_tol=0, abs_tol=1e-6)
        assert ours["elpd"].sum() == pytest.approx(theirs["elpd"], abs=0.1)


def test_a_small_fit_is_the_same_from_each_host(r_with_package, rscript, r_library, tmp_path):
    fit = yearclass.fit(tiny_project(tmp_path / "python", QUICK), seed=5)
    script = tmp_path / "fit.R"
    script.write_text(SMALL)
    rscript(script, tiny_project(tmp_path / "kōura", QUICK), R_LIBS=r_library, **NO_LOCALE)
    r_with_package.source(script, arguments=[tiny_project(tmp_path / "rpy2", QUICK)])
    assert_same_tables(tmp_path / "kōura", fit)
    assert_same_tables(tmp_path / "rpy2", fit)
    assert r_with_package.call("isNamespaceLoaded", "reticulate") is False


def test_diagnostics_of_the_small_fit(r_with_package, tiny_fitted):
    assert_same_diagnostics(r_with_package, yearclass.load(tiny_fitted))


def test_diagnostics_of_casals_own_chains(r_with_package, reference):
    fit = yearclass.load(reference / "data/casal/sbw_campbell")
    assert_same_diagnostics(r_with_package, fit)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_mixed_team_of_the_manual(r_with_package, tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs/r.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```\w+\n(.*?)```", page.partition("## A mixed team")[2], re.S)
    monkeypatch.chdir(tmp_path)
    tiny_project(tmp_path / "hake", QUICK)
    Path("prepare.R").write_text(blocks[0])
    Path("check.R").write_text(f"pdf('check.pdf')\n{blocks[2]}\ndev.off()\nfit")
    r_with_package.source("prepare.R")
    exec(blocks[1], {})
    checked = r_with_package.source("check.R")
    taken = checked.table("quantities").filter(quantity="catch")["median"]
    assert taken.to_list() == pytest.approx([*1.2 * CATCH[:15], *CATCH[15:]])


def test_real_hake(r_with_package, rscript, r_library, reference, tmp_path):
    """It is one test so that parallel workers do not each fit the model."""
    case = reference / "data/casal/hak1_2018"
    fit = yearclass.fit(yearclass.import_casal(case, tmp_path / "python"), seed=1)
    assert_same_diagnostics(r_with_package, fit)
    rscript(ASSESS, case, tmp_path / "rscript", R_LIBS=r_library)
    r_with_package.source(ASSESS, arguments=[case, tmp_path / "rpy2"])
    b0 = number(fit.table("quantities").filter(quantity="b0")["median"].item())
    for host in ("rscript", "rpy2"):
        assert_same_tables(tmp_path / host, fit)
        text = read_rendered(tmp_path / host / "report/assessment.html").text
        assert " ".join(b0.split()) in text
