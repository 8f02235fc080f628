"""Every real output is read, with its B0 and its last SSB as the file states them."""

import pytest

import yearclass
from support.documents import read_rendered

STATED = {
    "casal/sbw_campbell": (336587, 196234, 897.585),
    "casal/sbw_campbell/profile.log": (336587, 196234, 897.585),
    "casal/sbw_campbell/profile.dat": (336587, None, None),
    "casal/hak1_2014_log_only": (64436.2, 37004.2, 818.188),
    "casal/hak1_2018": (53973.1, None, 709.083),
    "casal/lin56_2018/params_est.out": (310671, None, None),
    "casal/hak4_2012_cpue/MPD.txt": (79176.4, 43679.8, 725.444),
    "casal/hak4_2012_cpue/output.txt": (44000, 27165.7, 903.345),
    "casal/complex1/CASAL-estimate.log": (61099.8, 44731.6, 5.52729),
    "casal/complex1/CASAL-run.log": (1.40627e7, 1.40463e7, 15045.1),
    "casal/casal2_twosex": (133196, 76494.7, 1782.72),
    "ss3/simple_small": (54773.8, 9552.99, 754.302),
    "ss3/ebs_pcod/Report.sso": (1352840, 510924, 10875.1),
}


@pytest.mark.parametrize("source", STATED)
def test_an_output_is_read_as_it_states(reference, source):
    b0, ssb, objective = STATED[source]
    fit = yearclass.load(reference / "data" / source)
    quantities = fit.table("quantities")
    assert quantities.filter(quantity="b0")["mode"].item() == b0
    assert quantities.filter(quantity="ssb")["mode"].last() == ssb
    if objective:
        assert fit.table("objective")["value"].sum() == pytest.approx(objective, rel=1e-5, abs=1e-3)


@pytest.mark.parametrize(
    "file",
    [
        "casal/sbw_campbell/estimate.log",
        "casal/sbw_campbell/samples.1",
        "casal/sbw_campbell/yields.log",
        "casal/casal2_twosex/estimate_betadiff.log",
        "ss3/simple_small/Report.sso",
    ],
)
@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_a_truncated_output_is_refused(reference, tmp_path, file, share):
    whole = reference / "data" / file
    content = whole.read_bytes()
    (tmp_path / whole.name).write_bytes(content[: int(share * len(content))])
    with pytest.raises(yearclass.InputError, match=rf"{whole.name}, line \d+.*whole file"):
        yearclass.load(tmp_path / whole.name)


def test_casal_s_own_chains_yields_and_profile_are_gathered(reference):
    fit = yearclass.load(reference / "data/casal/sbw_campbell")
    assert fit.samples("b0").shape == (3, 1000)
    assert dict(fit.table("yields")["quantity", "estimate"].rows())["may"] == 26832.1
    assert fit.table("profile").filter(kind="total", change=0)["value"].item() == 336587


def test_stock_synthesis_gets_the_document(reference, tmp_path):
    [html] = yearclass.report(
        reference / "data/ss3/simple_small",
        output=tmp_path,
        sections="summary,estimates",
        renderer="embedded",
    )
    assert "54 800" in read_rendered(html).text
