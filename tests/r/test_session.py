"""R inside this process leaves Python's own work alone."""

import subprocess
import sys


def test_python_processes_started_afterwards_are_whole(r):
    script = "import ssl, sys; print(sys.version)"
    started = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert started.stdout.strip() == sys.version
