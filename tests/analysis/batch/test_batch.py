"""The batch runner: in this process, in others, and on a Dask cluster."""

import os
import signal
import subprocess
import sys
import threading
import time

import psutil
import pytest

from support.jobs import fits_with_no_disk, squares
from yearclass import YearclassError
from yearclass.analysis.batch import Batch, cluster
from yearclass.analysis.batch.process import unpacked

WITH_SUPPORT = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}


def done_by(folder, jobs, **place):
    with Batch(**place) as batch:
        return batch.run({folder: jobs})[folder]


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    """Real fits as jobs, and their results in this process."""
    jobs = fits_with_no_disk(tmp_path_factory.mktemp("gone"))
    return jobs, done_by(tmp_path_factory.mktemp("alone"), jobs, workers=1).fits


def assert_identical(fits, expected):
    assert list(fits) == list(expected)
    for name, fit in expected.items():
        assert all(fits[name].table(table).equals(rows) for table, rows in fit.tables.items())


def test_only_what_changed_failed_or_was_damaged_is_done_again(tmp_path, capsys):
    first = done_by(tmp_path, squares(same=1, changed=2, damaged=3, failed=-1), workers=1)
    assert list(first.fits) == ["same", "changed", "damaged"]
    assert first.failures["failed"].startswith("ValueError: it is negative (jobs.py, line")
    (tmp_path / "damaged.nc").write_bytes(b"half a file")
    second = done_by(
        tmp_path, squares(same=1, changed=5, damaged=3, failed=4), workers=1, progress=True
    )
    assert [fit.table("result")["square"].item() for fit in second.fits.values()] == [1, 25, 9, 16]
    assert capsys.readouterr().err.split("\n") == [
        "[1/3] changed",
        "[2/3] damaged",
        "[3/3] failed",
        "",
    ]


def test_two_workers_give_the_same_results_and_a_crash_loses_only_its_job(real, tmp_path):
    jobs, expected = real
    done = done_by(tmp_path, [*squares(crash=None, after=2), *jobs], workers=2)
    assert list(done.failures) == ["crash"]
    assert "status 9" in done.failures["crash"]
    process = done.fits.pop("after").table("result")["process"].item()
    assert process != os.getpid()
    assert not psutil.pid_exists(process)
    assert_identical(done.fits, expected)


SCRIPT = """
import sys, time
from pathlib import Path
from support.jobs import squares
from yearclass.analysis.batch import Batch, Job

print("The script ran.", flush=True)
jobs = [*squares(first=2), Job("endless", time.sleep, (1000,), "")]
with Batch(workers=2) as batch:
    batch.run({Path(sys.argv[1]): jobs})
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it sends POSIX signals")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_a_stopped_script_with_no_main_guard_leaves_its_results_and_no_workers(tmp_path, ending):
    (tmp_path / "script.py").write_text(SCRIPT)
    (tmp_path / "project").mkdir()
    (tmp_path / "project" / "pickle.py").write_text("raise SystemExit('A colleague\\'s code ran.')")
    with subprocess.Popen(
        [sys.executable, tmp_path / "script.py", tmp_path],
        env=WITH_SUPPORT,
        cwd=tmp_path / "project",
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as script:
        wait_until(lambda: (tmp_path / "first.nc").exists() or script.poll() is not None)
        workers = [child.pid for child in psutil.Process(script.pid).children()]
        script.send_signal(getattr(signal, ending))
        # The workers hold this pipe too, so it closes only once they have all gone.
        output, _ = script.communicate(timeout=300)
    assert len(workers) == 2
    assert output.count("The script ran.") == 1
    resumed = done_by(tmp_path, squares(first=2), workers=1)
    assert resumed.fits["first"].table("result")["process"].item() in workers


def test_a_cluster_that_loses_a_worker_gives_the_same_results(real, tmp_path):
    distributed = pytest.importorskip("distributed")
    jobs, expected = real
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=0, protocol="tcp://", scheduler_kwargs={"dashboard": False}, **loopback
    ) as scheduler:
        address, workers = scheduler.scheduler_address, {}
        options = ["--host=127.0.0.1", "--dashboard-address=127.0.0.1:0", "--no-dashboard"]
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, *options]
        try:
            for name in ("lost", "kept"):
                (tmp_path / name).mkdir()
                own = [
                    "--nthreads=1",
                    "--no-nanny",
                    f"--name={name}",
                    f"--local-directory={tmp_path / name}",
                ]
                workers[name] = subprocess.Popen([*command, *own], cwd=tmp_path / name)
            known = scheduler.scheduler.workers
            wait_until(lambda: len(known) == 2)
            [lost] = [worker for worker in known.values() if worker.name == "lost"]

            def lose_it_while_it_works():
                wait_until(lambda: lost.processing)
                workers["lost"].kill()

            killer = threading.Thread(target=lose_it_while_it_works)
            killer.start()
            done = done_by(tmp_path / "results", jobs, scheduler=address)
            killer.join()
            assert [worker.name for worker in known.values()] == ["kept"]
        finally:
            for worker in workers.values():
                worker.kill()
                worker.wait()
    assert done.failures == {}
    assert_identical(done.fits, expected)


def test_a_cluster_with_another_release_refuses_the_work():
    assert "Install the same on both" in unpacked(cluster._do("0.0.1", b""))


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ({"workers": 0}, "Give 1 or more"),
        ({"workers": 2, "scheduler": "nowhere"}, "its own workers"),
    ],
)
def test_a_place_that_cannot_work_is_refused(place, words):
    with pytest.raises(YearclassError, match=words):
        Batch(**place)
