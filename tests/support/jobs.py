"""Jobs for the batch runner, in a module that a worker can import."""

import os
import shutil

import polars as pl

from support.projects import QUICK, tiny_project
from yearclass.analysis.batch import Job, fit_job
from yearclass.models.base import build
from yearclass.results.fit import Fit
from yearclass.spec.project import Project


def square(number):
    """A Fit that says which process made it. A negative number raises, and None crashes."""
    print("A library's chatter must not be taken for a result.", flush=True)
    if number is None:
        os._exit(9)
    if number < 0:
        raise ValueError("it is negative")
    return Fit({"result": pl.DataFrame({"square": number**2, "process": os.getpid()})})


def squares(**numbers):
    return [Job(name, square, (number,), str(number)) for name, number in numbers.items()]


def fits_with_no_disk(folder):
    """A sampled fit and three modes, of a project that is gone before they run."""
    model = build(Project(tiny_project(folder, QUICK)))
    jobs = [fit_job("sampled", model, "mcmc", keep=["parameters", "convergence"])]
    jobs += [
        fit_job(f"peel {n}", model.varied(peel=n), "mode", keep=["quantities"]) for n in (1, 2, 3)
    ]
    shutil.rmtree(folder)
    return jobs
