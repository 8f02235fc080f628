"""Southern blue whiting's yields beside CASAL's, on all 3000 of its draws.

PYTHONPATH=tests python benchmarks/yields.py REFERENCE
"""

import sys
import tempfile
import time
from pathlib import Path

from support.casal_yields import yields_beside_casals

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        pairs = yields_beside_casals(Path(sys.argv[1]), Path(scratch), thin=1)
    for name, (ours, casals) in pairs.items():
        print(f"{name:6} {ours:10.6g}  CASAL {casals:10.6g}  {ours / casals - 1:+.2%}")
    print(f"{time.process_time():.0f} s of CPU")
