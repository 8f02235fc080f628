"""The few lines that the engines add to a program, so that NUTS can move on a warped scale."""

from __future__ import annotations

import re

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
{data}
parameters {{
  vector[engine_size] engine_u;
}}
transformed parameters {{
  vector[n_free] x;
  if (engine_warped) {{
    x = engine_knee
        + engine_width .* (engine_u + engine_bend .* (sqrt(1 + square(engine_u)) - 1));
  }} else if (n_free > 0) {{
    x = engine_u;
  }}
{transformed}
}}
model {{
  if (engine_warped) {{
    target += sum(log(1 + engine_bend .* engine_u ./ sqrt(1 + square(engine_u))));
  }}
  if (!outputs_on) {{
{model}
  }}
}}
{tail}
"""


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
