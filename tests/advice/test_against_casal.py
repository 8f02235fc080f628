"""A real stock's simulated yields against CASAL's."""

import pytest

from support.casal_yields import yields_beside_casals


def test_cay_and_may_agree_with_casals(reference, tmp_path):
    pairs = yields_beside_casals(reference, tmp_path, thin=15)
    assert list(pairs) == ["F_CAY", "MAY", "B_MAY", "CAY"]
    for ours, casals in pairs.values():
        assert ours == pytest.approx(casals, rel=0.05)
