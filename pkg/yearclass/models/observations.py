"""The data sets of a model, and their likelihoods as `stan/shared/observations.stan` has them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import polars as pl
from scipy.special import gammaln

from yearclass.errors import InputError
from yearclass.models.checks import Checks
from yearclass.models.datasets import Source, read_composition, read_index
from yearclass.models.parameters import Parameters, Role, named
from yearclass.models.priors import NOT_NEGATIVE, POSITIVE
from yearclass.models.variant import Variant
from yearclass.results.tables import table
from yearclass.spec.observations import Composition, Index

_LIKELIHOODS = ("lognormal", "robust-lognormal", "multinomial", "dirichlet-multinomial")
ROBUSTNESS = 0.01


@dataclass(frozen=True)
class DataSet:
    """An index or a composition. The model supplies a value for each of its `cells`."""

    label: str
    kind: str
    """"index", "age" or "length"."""
    settings: Index | Composition
    cells: pl.DataFrame
    """By year, then category, then class, with the columns that the `fits` table starts from."""
    weight: float
    dispersion: int
    """The slot of its process c.v., or of its Dirichlet-multinomial's beta or theta."""
    q: int | None = None
    normalise: bool = True
    """For a composition: whether the model's values are to be divided by each sample's total."""

    @property
    def years(self) -> list[int]:
        """The years that it has."""
        return self.cells["year"].unique(maintain_order=True).to_list()

    @property
    def categories(self) -> list[str | None]:
        """The categories that its table tells apart, or just None."""
        return self.cells["category"].unique(maintain_order=True).to_list()

    @property
    def classes(self) -> np.ndarray:
        """A composition's ages, or the lower edges of its length classes."""
        return self.cells[self.kind].unique(maintain_order=True).to_numpy()

    @property
    def width(self) -> int:
        """The cells in each sample."""
        return self.cells.height // self.cells["sample"].n_unique()

    @property
    def lognormal(self) -> bool:
        """Whether its likelihood is a lognormal, robust or not."""
        return "lognormal" in self.settings.likelihood

    def column(self, name: str) -> np.ndarray:
        """A column of its cells as numbers, with 0 for what is missing."""
        return self.cells[name].cast(pl.Float64).fill_null(0).to_numpy()

    def concentration_scale(self) -> np.ndarray:
        """What the dispersion's slot is multiplied by to give each cell's Dirichlet beta."""
        by_size = getattr(self.settings, "theta", None) is not None
        return np.maximum(self.column("n"), 1e-9) if by_size else np.ones(self.cells.height)

    def spread(self, theta: np.ndarray) -> np.ndarray:
        """`[draw, cell]`: a lognormal's log s.d., a Dirichlet-multinomial's beta, or NaN."""
        value = theta[:, [self.dispersion]]
        if self.lognormal:
            return np.sqrt(np.log1p(self.column("cv") ** 2 + value**2)) / self.weight
        scale = self.concentration_scale()
        return value * scale * (np.nan if self.settings.likelihood == "multinomial" else 1)

    def pointwise(self, terms: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From Stan's `terms[draw, cell]`, each used sample's objective and log density."""
        used, observed = self.column("used"), self.column("observed")
        if self.lognormal:
            constants = np.zeros_like(used)
            # The robust form is not a density; it is given the plain lognormal's constant.
            to_density = np.log(np.where(used, observed, 1)) + np.log(2 * np.pi) / 2
        else:
            sizes = self.column("n")
            constants = gammaln(sizes * observed + 1) - gammaln(sizes + 1) / self.width
            to_density = np.zeros_like(used)
        kept = used.reshape(-1, self.width).any(axis=1)

        def by_sample(cells: np.ndarray) -> np.ndarray:
            return np.where(used, cells, 0).reshape(len(terms), -1, self.width).sum(axis=2)[:, kept]

        return by_sample(terms + constants), -by_sample(terms + constants + to_density)

    def sample_labels(self) -> list[str] | list[int]:
        """A label for each used sample: its year, and its category if each is a sample."""
        first = self.cells.filter("used").unique("sample", keep="first", maintain_order=True)
        if first["year"].is_unique().all():
            return first["year"].to_list()
        return [f"{year} {category}" for year, category in first["year", "category"].iter_rows()]


class Observations:
    """Reads data sets, and lays their cells end to end in the order in which they were added."""

    def __init__(self, checks: Checks, parameters: Parameters, variant: Variant) -> None:
        self.sets: list[DataSet] = []
        self._checks, self._parameters, self._variant = checks, parameters, variant

    def add_index(self, label: str, settings: Index, years: tuple[int, int]) -> DataSet | None:
        """Read an index within the project's `years`. None if a peel leaves nothing of it."""
        key = ("index", label)
        role = Role(
            named("q", label),
            f"Catchability ({label})",
            "catchability",
            (*key, "q"),
            POSITIVE,
            axis="dataset",
        )
        try:
            cells = self._cells(
                label, read_index(Source(self._checks, key, years), settings), settings, years
            )
        except InputError:
            self._parameters.add(settings.q, role)
            raise
        if cells is None:
            return None
        return self._add(label, "index", settings, cells, q=self._parameters.add(settings.q, role))

    def add_total(self, label: str, settings: Index, years: tuple[int, int]) -> DataSet | None:
        """Read totals of the catch: an index with no q, which a hindcast goes on using."""
        frame = read_index(Source(self._checks, ("index", label), years), settings)
        cells = self._cells(label, frame, settings, years, held_out=False)
        if cells is None:
            return None
        # Each year's F can match its total exactly, as a random effect can match its data.
        q = self._parameters.constant(1)
        return self._add(label, "index", settings, cells, degenerate=True, q=q)

    def add_composition(
        self,
        label: str,
        settings: Composition,
        years: tuple[int, int],
        axis: Literal["age", "length"],
        plus_group: bool,
        sexes: str | None = "pooled",
        normalise: bool = True,
        regroup: Callable[[pl.DataFrame], pl.DataFrame] | None = None,
    ) -> DataSet | None:
        """Read a composition within the project's `years`. None if a peel leaves nothing of it."""
        key = ("composition", label)
        frame = read_composition(Source(self._checks, key, years), settings, axis, sexes)
        if regroup and not frame.is_empty():
            frame = regroup(frame)
        cells = self._cells(label, frame, settings, years)
        if cells is None:
            return None
        if cells["plus"].any() and not plus_group:
            message = f"{settings.file} marks its last class as a plus group."
            self._checks.add((*key, "plus_group"), message, "Remove this setting, or the mark.")
        size = pl.col("n")
        if settings.process_n:
            size = 1 / (1 / size + 1 / settings.process_n)
        empty = pl.col("observed").sum().over("sample") == 0
        if "lognormal" in settings.likelihood:
            empty = pl.col("observed") == 0
            if zeros := cells.filter(empty & pl.col("used")).height:
                self._checks.note(f"{label}: {zeros} zeros have no logarithm, and are left out.")
        cells = cells.with_columns(
            n=size * self._variant.weights.get(label, settings.weight),
            plus=(pl.col(axis) == pl.col(axis).max()) & plus_group,
            used=pl.col("used") & ~empty,
        )
        return self._add(label, axis, settings, cells, normalise=normalise)

    def _cells(
        self,
        label: str,
        frame: pl.DataFrame,
        settings: Index | Composition,
        years: tuple[int, int],
        held_out: bool = True,
    ) -> pl.DataFrame | None:
        modelled, used = self._variant.last_years(years[1])
        used = used if held_out else modelled
        if frame.filter(pl.col("year") <= used).is_empty():
            self._checks.note(f"{label} has no data up to {used}, and is left out.")
            return None
        frame = frame.filter(pl.col("year") <= modelled)
        if label in self._variant.observed:
            frame = frame.with_columns(observed=pl.Series(self._variant.observed[label]))
        wanted = (pl.col("year") <= used) & ~pl.col("year").is_in(list(settings.exclude_years))
        return table("fits", frame.with_columns(used=wanted & self._variant.likelihood))

    def _add(
        self,
        label: str,
        kind: str,
        settings: Index | Composition,
        cells: pl.DataFrame,
        degenerate: bool = False,
        **more: Any,
    ) -> DataSet:
        key = ("index" if kind == "index" else "composition", label)
        if any(other.label == label for other in self.sets):
            remedy = f'Give each its own, such as "{label}_{kind}s".'
            self._checks.add(key, f'Two data sets have the label "{label}".', remedy)
        name = next(
            (n for n in ("beta", "theta") if getattr(settings, n, None) is not None), "process_cv"
        )
        if name in settings.model_fields_set:
            title = (
                "Process error c.v." if name == "process_cv" else f"Dirichlet-multinomial {name}"
            )
            domain = NOT_NEGATIVE if name == "process_cv" else POSITIVE
            role = Role(
                named(name, label),
                f"{title} ({label})",
                "error",
                (*key, name),
                domain,
                axis="dataset",
                degenerate=degenerate,
            )
            slot = self._parameters.add(getattr(settings, name), role)
        else:
            slot = self._parameters.constant(0)
        cells = cells.with_columns(dataset=pl.lit(label), kind=pl.lit(kind))
        weight = self._variant.weights.get(label, settings.weight)
        self.sets.append(DataSet(label, kind, settings, cells, weight, slot, **more))
        return self.sets[-1]

    def split(self, values: np.ndarray) -> Mapping[str, np.ndarray]:
        """`values[draw, cell]` over all cells, as a block for each data set."""
        ends = np.cumsum([data.cells.height for data in self.sets])
        return {
            d.label: values[:, end - d.cells.height : end]
            for d, end in zip(self.sets, ends, strict=True)
        }

    def stan_data(self) -> dict[str, Any]:
        """What `stan/shared/observations_data.stan` declares."""

        def joined(of: Any) -> np.ndarray:
            return np.concatenate([[], *(of(data) for data in self.sets)])

        sets = self.sets
        return {
            "n_sets": len(sets),
            "set_size": [data.cells.height for data in sets],
            "set_width": [data.width if data.q is None and data.normalise else 0 for data in sets],
            "set_likelihood": [_LIKELIHOODS.index(data.settings.likelihood) + 1 for data in sets],
            "set_q": [0 if data.q is None else data.q + 1 for data in sets],
            "set_dispersion": [data.dispersion + 1 for data in sets],
            "set_dispersion_varies": [self._parameters.varies(data.dispersion) for data in sets],
            "set_weight": [data.weight for data in sets],
            "set_floor": [getattr(data.settings, "floor", 0) for data in sets],
            "robustness": ROBUSTNESS,
            "cell_observed": joined(
                lambda d: np.where(d.column("used"), d.column("observed"), float(d.lognormal))
            ),
            "cell_cv": joined(lambda d: np.where(d.column("used"), d.column("cv"), 1)),
            "cell_n": joined(lambda d: d.column("n")),
            "cell_share": joined(lambda d: np.full(d.cells.height, 1 / d.width)),
            "cell_beta_scale": joined(DataSet.concentration_scale),
            "cell_used": joined(lambda d: d.column("used")),
        }
