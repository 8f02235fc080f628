"""Southern blue whiting's yields, on the draws from which CASAL found its own."""

import re

import numpy as np

import yearclass
from yearclass.advice.stock import Stock
from yearclass.advice.yields import find_yields
from yearclass.formats.parameter_values import read_values
from yearclass.models.base import build
from yearclass.spec.project import Project


def yields_beside_casals(reference, scratch, thin):
    """Ours and CASAL's by name, from one in `thin` of the last 1000 draws of its three chains."""
    case = reference / "data/casal/sbw_campbell"
    yearclass.import_casal(case, scratch / "sbw")
    chains = [np.loadtxt(case / f"samples.{chain}", skiprows=1)[-1000:] for chain in (1, 2, 3)]
    draws = np.vstack(chains)[::thin]
    model = build(Project(scratch / "sbw").changed({"yields": {"simulations": len(draws)}}))

    # A set of values that are their own positions says which column each parameter is in.
    names, positions = (case / "samples.1").read_text().splitlines()[0], scratch / "positions.dat"
    positions.write_text(f"{names}\n{' '.join(map(str, range(draws.shape[1])))}\n")
    values = {name: draws[:, int(at)] for name, at in read_values(positions, model).items()}

    yields = find_yields(Stock(model, values), model.project.spec.yields).tables["yields"]
    ours = dict(yields["quantity", "estimate"].iter_rows())
    log = re.findall(r"^(F_CAY|MAY|B_MAY|CAY) += (\S+)", (case / "yields.log").read_text(), re.M)
    return {name: (ours[name.lower()], float(value)) for name, value in log}
