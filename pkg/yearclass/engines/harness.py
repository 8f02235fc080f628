"""The few lines that the engines add to a program, so that NUTS can move on a warped scale."""

from __future__ import annotations

import re
from typing import Any

from yearclass.engines.warp import Warp
from yearclass.errors import YearclassError

_STRING_OR_COMMENT = re.compile(r'"[^"\n]*"|//[^\n]*|/\*.*?\*/', re.DOTALL)
_BLOCKS = re.compile(
    r"""(?P<head>.*?(?:^|\})\s*data\s*\{)
        (?P<data>.*?)
        \bparameters\s*\{\s*vector\s*\[\s*n_free\s*\]\s*x\s*;\s*\}
        (?:\s*transformed\s+parameters\s*\{(?P<transformed>.*?)\})?
        \s*model\s*\{(?P<model>.*?)\}
        (?P<tail>\s*(?:generated\s+quantities\s*\{.*)?)""",
    re.DOTALL | re.VERBOSE,
)

# CmdStan cannot evaluate a program with no parameters, so there is always at least one.
_HARNESSED = """{head}
  int engine_size;
  int engine_warped;
  vector[engine_warped * engine_size] engine_knee;
  vector[engine_warped * engine_size] engine_width;
  vector[engine_warped * engine_size] engine_bend;
  int engine_leader;
  int engine_n_knots;
  vector[engine_n_knots] engine_knots;
  real engine_gap;
  vector[(engine_leader > 0) * engine_size] engine_centre;
  matrix[(engine_leader > 0) * engine_size, engine_n_knots] engine_shifts;
  matrix[(engine_leader > 0) * engine_size, engine_n_knots] engine_stretches;
{data}
parameters {{
  vector[engine_size] engine_u;
}}
transformed parameters {{
  vector[n_free] x;
  real engine_log_jacobian = 0;
  if (engine_warped) {{
    vector[engine_size] engine_v = engine_u;
    vector[engine_size] engine_root;
    if (engine_leader > 0) {{
      vector[engine_n_knots] engine_steps
          = tanh((engine_u[engine_leader] - engine_knots) / engine_gap);
      vector[engine_size] engine_logs = engine_stretches * engine_steps;
      engine_v = engine_centre + (engine_u - engine_centre) .* exp(engine_logs)
                 + engine_shifts * engine_steps;
      engine_log_jacobian = sum(engine_logs);
    }}
    engine_root = sqrt(1 + square(engine_v));
    x = engine_knee + engine_width .* (engine_v + engine_bend .* (engine_root - 1));
    engine_log_jacobian += sum(log(1 + engine_bend .* engine_v ./ engine_root));
  }} else if (n_free > 0) {{
    x = engine_u;
  }}
{transformed}
}}
model {{
  if (engine_warped) {{
    target += engine_log_jacobian;
  }}
  if (!outputs_on) {{
{model}
  }}
}}
{tail}
"""


def warp_data(warp: Warp | None) -> dict[str, Any]:
    """The values of the data that describe the warp."""
    warped = warp is not None and not warp.is_none
    steering = warp.steering if warp else None
    data: dict[str, Any] = {
        "warped": warped,
        "leader": steering.leader + 1 if steering else 0,
        "n_knots": len(steering.knots) if steering else 0,
        "gap": steering.gap if steering else 1.0,
    }
    for part in ("knee", "width", "bend"):
        data[part] = getattr(warp, part) if warped else []
    for part in ("knots", "centre", "shifts", "stretches"):
        data[part] = getattr(steering, part, [])
    return {f"engine_{name}": value for name, value in data.items()}


def harnessed(name: str, source: str) -> str:
    """The program with `x` as a warp of the sampler's own vector (see `warp.py`).

    Comments and blank lines are dropped, so that editing them causes no new compilation.
    """
    code = _STRING_OR_COMMENT.sub(lambda found: found[0] if found[0][0] == '"' else " ", source)
    blocks = _BLOCKS.fullmatch(code)
    if blocks is None:
        raise YearclassError(
            f"The {name} program must have a data block, a model block, and a parameters block "
            "that holds `vector[n_free] x;` and nothing else."
        )
    lines = _HARNESSED.format(**blocks.groupdict(default="")).splitlines()
    return "".join(f"{line.rstrip()}\n" for line in lines if line.strip())
