"""A model's outputs at every draw, kept within a modest amount of memory."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import xarray as xr

from yearclass import engines
from yearclass.models.base import Estimate, Model, Outputs
from yearclass.models.terms import prior_terms
from yearclass.results.draws import Variable, by_name, group

_CHUNK = 500
_DETAILED_DRAWS = 1000
"""About how many draws are kept of bulky outputs, such as numbers at age and expected values."""


def _variable_name(label: str) -> str:
    """NetCDF reads a slash in a name as a path, and ArviZ gives its own meaning to two names."""
    name = label.replace("/", "\u2215")
    return f"{name}_" if name in ("chain", "draw", ".", "") else name


class Posterior:
    """Parameters, quantities and likelihoods at every draw, and all outputs at some."""

    def __init__(self, model: Model, program: engines.Program, chains: engines.Chains) -> None:
        self._model, self._chains = model, chains
        self._shape = count, length = chains.x.shape[:2]
        self._stride = max(1, -(-count * length // _DETAILED_DRAWS))
        detailed = np.tile(np.arange(length) % self._stride == 0, count)
        points = chains.x.reshape(count * length, -1)
        theta, kept, quantities, likelihoods, priors = [], [], [], [], []
        for first in range(0, len(points), _CHUNK):
            outputs = program.outputs(points[first : first + _CHUNK])
            kept.append({k: v[detailed[first : first + _CHUNK]] for k, v in outputs.items()})
            theta.append(outputs["parameter_values"][:, model.parameters.estimated])
            quantities.append([e for e in model.estimates(outputs) if e.table == "quantities"])
            likelihoods.append(model.likelihood(outputs))
            priors.append(prior_terms(model, outputs))
        self.detailed: Outputs = {name: np.concatenate([k[name] for k in kept]) for name in kept[0]}
        self.estimated = np.concatenate(theta)
        """`[draw, parameter]` for the model's estimated slots."""
        self.quantities = [
            Estimate("quantities", parts[0].keys, np.concatenate([part.values for part in parts]))
            for parts in zip(*quantities, strict=True)
        ]
        self._likelihood = {
            _variable_name(label): Variable(
                self._by_chain([part[label].log_density for part in likelihoods]),
                "sample",
                first.labels,
            )
            for label, first in likelihoods[0].items()
            if len(first.labels)
        }
        self._priors = {
            _variable_name(parts[0].component): Variable(-self._by_chain([p.values for p in parts]))
            for parts in zip(*priors, strict=True)
            if parts[0].kind == "prior"
        }

    def _by_chain(self, chunks: Sequence[np.ndarray]) -> np.ndarray:
        return np.concatenate(chunks).reshape(*self._shape, *chunks[0].shape[1:])

    def _posterior(self) -> xr.Dataset:
        roles = [self._model.parameters.all[slot].role for slot in self._model.parameters.estimated]
        names = [
            quantity if year is None else f"{quantity}[{year}]"
            for estimate in self.quantities
            for quantity, year in estimate.keys["quantity", "year"].iter_rows()
        ]
        values = np.hstack(
            [np.empty((len(self.estimated), 0)), *(e.values for e in self.quantities)]
        )
        variables = by_name(names, self._by_chain([values]))
        variables |= by_name(
            [r.name for r in roles], self._by_chain([self.estimated]), [r.axis for r in roles]
        )
        return group(variables)

    def _predictions(self) -> xr.Dataset:
        theta, expected = self.detailed["parameter_values"], self.detailed["expected"]
        spread = np.hstack([data.spread(theta) for data in self._model.observations.sets])
        cells = range(expected.shape[1])
        variables = {
            name: Variable(
                values.astype("float32").reshape(self._shape[0], -1, len(cells)), "cell", cells
            )
            for name, values in (("expected", expected), ("dispersion", spread))
        }
        return group(variables).assign_coords(draw=np.arange(0, self._shape[1], self._stride))

    def tree(self) -> xr.DataTree:
        """The draws in ArviZ's layout."""
        groups = {
            "posterior": self._posterior(),
            "sample_stats": group({k: Variable(v) for k, v in self._chains.stats.items()}),
            "log_likelihood": group(self._likelihood),
            "log_prior": group(self._priors),
        }
        if "expected" in self.detailed:
            groups["predictions"] = self._predictions()
        return xr.DataTree.from_dict({name: data for name, data in groups.items() if data})
