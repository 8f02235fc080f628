"""The embedded engine: stanli, which runs Stan programs without a C++ compiler.

Sampling and outputs go behind stanli's Python classes to its C interface, which the pinned version
makes safe. The classes cannot give the outputs at a point, they work out the outputs at every
transition, and they forget a Ctrl-C that comes near the end of a run.
"""

from __future__ import annotations

import ctypes
import warnings
import zlib
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
import stanli

from yearclass.engines.ascent import ascend
from yearclass.engines.cache import cached
from yearclass.engines.program import Advance, Program, Run, Transitions
from yearclass.engines.warp import Warp
from yearclass.errors import YearclassError
from yearclass.files import replacing


@lru_cache(maxsize=16)
def _translate(name: str, code: str) -> str:
    """stanc's work takes seconds, so it is kept on disk where that is possible."""
    file = cached("embedded", name, code, stanli.__version__, stanli.build_id())
    with suppress(OSError, ValueError):
        checksum, _, kept = file.read_bytes().decode().partition("\n")
        if checksum == str(zlib.crc32(kept.encode())):
            return kept
    translated = stanli.stan_to_mir(code)
    with suppress(YearclassError), replacing(file) as scratch:
        scratch.write_bytes(f"{zlib.crc32(translated.encode())}\n{translated}".encode())
    return translated


class EmbeddedProgram(Program):
    """A program run by stanli. One object must not be used by two threads at once."""

    def __init__(self, name: str, source: str, data: Mapping[str, Any]) -> None:
        super().__init__(name, source, data)
        self._models: dict[tuple[bool, bool], stanli.Model] = {}
        self._warped: tuple[Warp, stanli.Model] | None = None

    @staticmethod
    def versions() -> dict[str, str]:
        return {"stanli": stanli.__version__, "build": stanli.build_id()}

    def climb(self, x: np.ndarray, jacobian: bool) -> np.ndarray:
        return ascend(self, x, jacobian)

    def run(self, run: Run, advance: Advance | None) -> Transitions:
        model, library, pointer = self._sampled(run.warp), stanli._lib, stanli._dptr
        chains = len(run.starts)
        starts = np.ascontiguousarray(run.starts)
        covariances = np.stack([run.covariance] * chains)
        options = stanli._SampleOpts(
            seed=run.seed,
            chains=chains,
            chain_id=1,
            warmup=run.warmup,
            samples=run.draws,
            thin=1,
            delta=run.target_accept,
            max_depth=run.max_depth,
            save_warmup=1,
            inits=pointer(starts),
            num_threads=run.cores,
        )
        metric = stanli._MetricOpts(
            metric=stanli._METRICS.index("dense_e" if run.covariance.ndim == 2 else "diag_e"),
            inv_metric=pointer(covariances),
            step_size=run.step_size,
            adapt_engaged=run.warmup > 0,
        )
        x = np.empty((chains, run.warmup + run.draws, self.n_free))
        columns = np.empty((*x.shape[:2], len(stanli.SAMPLER_COLUMNS)))
        reached = [0] * chains

        def report(chain: int, iteration: int, *_: object) -> None:
            if advance:
                advance(iteration - reached[chain - 1])
            reached[chain - 1] = iteration

        said = ctypes.create_string_buffer(4096)
        with stanli._InterruptWatch() as watch:
            failed = library.stanli_sample_multi_metric(
                *(model._m, ctypes.byref(options), ctypes.byref(metric), 10 if advance else 0),
                *(pointer(x), pointer(columns), None),
                *(stanli._SampleProgressCallback(report), None),
                *(watch.poll, None, ctypes.byref(ctypes.c_int())),
                *((stanli._SampleReport * chains)(), said, len(said)),
            )
        if watch.tripped:
            watch.raise_interrupt()
        if failed:
            reason = said.value.decode(errors="replace")
            raise YearclassError(f"Stan could not sample the {self.name} model: {reason}")
        return Transitions.from_columns(x, stanli.SAMPLER_COLUMNS, columns)

    def _evaluate(self, xs: np.ndarray, jacobian: bool) -> tuple[np.ndarray, np.ndarray]:
        model = self._model(jacobian)
        values, gradients = np.empty(len(xs)), np.zeros_like(xs)
        for row, x in enumerate(xs):
            try:
                values[row], gradients[row] = model.log_prob_grad(x)
            except RuntimeError:
                values[row] = -np.inf
        return values, gradients

    def _generate(self, xs: np.ndarray) -> tuple[list[str], np.ndarray]:
        model = self._model(jacobian=False, outputs=True)
        library, handle = stanli._lib, model._m
        columns = range(library.stanli_wa_n_columns(handle))
        names = [library.stanli_wa_column_name(handle, column).decode() for column in columns]
        rows = np.empty((len(xs), len(names)))
        for x, row in zip(xs, rows, strict=True):
            if names and library.stanli_wa_row(handle, stanli._dptr(x), stanli._dptr(row)):
                row[:] = np.nan
        return names, rows

    def _model(self, jacobian: bool, outputs: bool = False) -> stanli.Model:
        """stanli specialises a program to its data, so each setting of the switches has a model."""
        if (jacobian, outputs) not in self._models:
            self._models[jacobian, outputs] = self._prepare(self._json(jacobian, outputs))
        return self._models[jacobian, outputs]

    def _sampled(self, warp: Warp) -> stanli.Model:
        if warp.is_none:
            return self._model(jacobian=True)
        if self._warped is None or self._warped[0] is not warp:
            self._warped = warp, self._prepare(self._json(jacobian=True, warp=warp))
        return self._warped[1]

    def _prepare(self, data: str) -> stanli.Model:
        try:
            with warnings.catch_warnings():
                # On a construct that it lacks stanli only warns, then crawls or drops outputs.
                warnings.simplefilter("error", RuntimeWarning)
                return stanli.Model(mir=_translate(self.name, self._code), data=data)
        except (RuntimeError, RuntimeWarning) as error:
            raise YearclassError(
                f"The embedded engine could not prepare the {self.name} model: {error}"
            ) from error
