"""Campbell southern blue whiting's B0 profile, against CASAL's."""

import re

import pytest

import yearclass

DATA_SETS = ("TangaroaAcousticImmature", "TangaroaAcousticMature", "ObserverProportionsAtAge")
AS_CASAL = """
[scenario.no_process_error]
index.TangaroaAcousticImmature.process_cv = 0.0001
index.TangaroaAcousticMature.process_cv = 0.0001
"""


def test_the_profile_has_casals_shape_and_components(reference, tmp_path):
    source = reference / "data" / "casal" / "sbw_campbell"
    points = (source / "profile.log").read_text().split("Objective function :")[1:]
    casal = {
        float(row.split()[0]): {"total": float(text.split()[0])}
        | {name: float(re.search(rf"^ *{name} (\S+)$", text, re.M)[1]) for name in DATA_SETS}
        for row, text in zip(
            (source / "profile.dat").read_text().splitlines()[1:], points, strict=True
        )
    }
    folder = yearclass.import_casal(source, tmp_path / "sbw").folder
    # Both of CASAL's process errors rest on this bound at every point.
    with (folder / "assessment.toml").open("a") as settings:
        settings.write(AS_CASAL)
    values = [285714, 600000]
    found = yearclass.profile(folder, "b0", values=values, run="no_process_error", workers=1)
    rows = found.table("profile")
    [least] = rows.filter(at_mode=True, kind="total").to_dicts()
    assert least["value"] == pytest.approx(336587, rel=0.005)
    for value in values:
        ours = dict(rows.filter(value=value)["component", "objective"].rows())
        rise = casal[value]["total"] - casal[336587]["total"]
        assert ours["total"] - least["objective"] == pytest.approx(rise, abs=0.05)
        assert [ours[d] for d in DATA_SETS] == pytest.approx(
            [casal[value][d] for d in DATA_SETS], abs=0.1
        )
