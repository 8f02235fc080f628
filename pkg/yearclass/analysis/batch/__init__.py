"""Many fits at once, on this machine or on a Dask cluster."""

from yearclass.analysis.batch.fits import fit_job
from yearclass.analysis.batch.job import Job
from yearclass.analysis.batch.runner import Batch, Done

__all__ = ["Batch", "Done", "Job", "fit_job"]
