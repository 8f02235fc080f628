"""R from Python: frames and fits both ways, R's functions and scripts, and R's own files.

`read_frames` needs no R. The rest start R through rpy2 when they are first called.
"""

from yearclass.r.files import read_frames
from yearclass.r.session import call, connect, from_r, source, to_r

__all__ = ["call", "connect", "from_r", "read_frames", "source", "to_r"]
