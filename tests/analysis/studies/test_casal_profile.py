"""Campbell southern blue whiting's B0 profile, against CASAL's."""

import re

import pytest

import yearclass

DATA_SETS = ("TangaroaAcousticImmature", "TangaroaAcousticMature", "ObserverProportionsAtAge")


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
    settings = folder / "assessment.toml"
    settings.write_text(re.sub(r"process_cv = \{.*", "process_cv = 0.0001", settings.read_text()))
    found = yearclass.profile(folder, "b0", values=[285714], workers=1)
    rows = found.table("profile")
    [least] = rows.filter(at_mode=True, kind="total").to_dicts()
    assert least["value"] == pytest.approx(336587, rel=0.005)
    ours, theirs = dict(rows.filter(value=285714)["component", "objective"].rows()), casal[285714]
    rise = theirs["total"] - casal[336587]["total"]
    assert ours["total"] - least["objective"] == pytest.approx(rise, abs=0.05)
    assert [ours[d] for d in DATA_SETS] == pytest.approx([theirs[d] for d in DATA_SETS], abs=0.1)
