"""The tables that `speed.py` makes of its measurements, in Markdown."""

from statistics import geometric_mean
from typing import Any

import numpy as np

Result = dict[str, Any]
MIXED_RHAT = 1.1


def table(title: str, rows: list[dict[str, Any]]) -> str:
    if not rows:
        return f"### {title}\n\nNot measured.\n"
    lines = [rows[0], ["---"] * len(rows[0]), *(row.values() for row in rows)]
    return f"### {title}\n\n" + "".join(f"| {' | '.join(map(str, cells))} |\n" for cells in lines)


def median(runs: list[Result], key: str) -> float:
    return float(np.median([run[key] for run in runs]))


def seconds(runs: list[Result], part: str) -> float:
    return float(np.median([run["seconds"][part] for run in runs]))


def rates(runs: list[Result], part: str) -> list[float]:
    """For each seed, the least bulk ESS for each CPU second."""
    return [run["bulk"] / run["seconds"][part] for run in runs]


def rate(runs: list[Result], part: str) -> float:
    return geometric_mean(rates(runs, part))


def per_gradient(runs: list[Result]) -> float:
    return geometric_mean([run["bulk"] / run["gradients"] for run in runs])


def converged(run: Result) -> bool:
    return run["rhat"] <= 1.01 and min(run["bulk"], run["tail"]) >= 400


def mixed(runs: list[Result]) -> list[Result]:
    """Without those whose chains disagree: one such baseline would flatter a gain many times."""
    return [run for run in runs if run["rhat"] <= MIXED_RHAT]


def failures(by_case: dict[str, list[Result]]) -> str:
    return "".join(
        f"\nOne more fit of {case}, is left out: its R-hat was {run['rhat']:.2f} and its least ESS "
        f"{run['bulk']:.0f}, after {run['seconds']['sample']:.0f} CPU seconds.\n"
        for case, runs in by_case.items()
        for run in runs
        if not mixed([run])
    )


def verdicts(by_case: dict[str, list[Result]]) -> str:
    """How the fits' own last words compare with the benchmark's judgement of their draws."""
    runs = [run for each in by_case.values() for run in each]
    claimed = [run for run in runs if run["notes"][-1].startswith("The targets were met")]
    return (
        f"\nOf these {len(runs)} fits, {len(claimed)} said that they met their targets, and "
        f"{sum(map(converged, claimed))} of those had converged. "
        f"{sum(run['divergences'] > 0 for run in runs)} had any divergence.\n"
    )


def quantile_gaps(ours: list[Result], baseline: list[Result]) -> np.ndarray:
    """The difference in each quantile of each parameter, in Monte Carlo standard errors."""
    means = [np.mean([run["quantiles"] for run in runs], axis=0) for runs in (ours, baseline)]
    variances = [
        np.mean(np.square([run["errors"] for run in runs]), axis=0) / len(runs)
        for runs in (ours, baseline)
    ]
    return np.abs(means[0] - means[1]) / np.sqrt(variances[0] + variances[1])


def runs_table(title: str, by_case: dict[str, list[Result]], part: str) -> str:
    rows = [
        {
            "Case": case,
            "Parameters": runs[0]["parameters"],
            "Seeds": len(runs),
            "Draws": f"{runs[0]['chains']} × {median(runs, 'draws'):.0f}",
            "Converged": sum(map(converged, runs)),
            "Divergences, most": max(run["divergences"] for run in runs),
            "Leapfrog steps": f"{median(runs, 'gradients'):,.0f}",
            "CPU s": f"{seconds(runs, part):.0f}",
            "Least ESS": f"{median(runs, 'bulk'):.0f}",
            "ESS a second": f"{rate(runs, part):.3g}",
        }
        for case, runs in by_case.items()
        if runs
    ]
    return table(title, rows)


def gains_table(
    ours: dict[str, list[Result]], baselines: dict[tuple[str, str], list[Result]]
) -> str:
    rows, gains = [], {}
    for (case, engine), baseline in baselines.items():
        if ours[case] and baseline:
            gain = rate(ours[case], "whole") / rate(baseline, "sample")
            gains.setdefault(engine, []).append(gain)
            worst = min(rates(ours[case], "whole")) / max(rates(baseline, "sample"))
            by_gradient = per_gradient(ours[case]) / per_gradient(baseline)
            gaps = quantile_gaps(ours[case], baseline)
            rows.append(
                {
                    "Case": case,
                    "Baseline's engine": engine,
                    "Gain in ESS a second": f"{gain:.1f}",
                    "At worst": f"{worst:.1f}",
                    "Gain in ESS a step": f"{by_gradient:.1f}",
                    "Quantiles": gaps.size,
                    "Within 2 s.e.": f"{(gaps < 2).mean():.1%}",
                    "Largest gap, s.e.": f"{gaps.max():.1f}",
                }
            )
    return table("The defaults against the baseline", rows) + "".join(
        f"\nThe geometric mean of the {len(each)} gains over {engine} is "
        f"{geometric_mean(each):.1f}.\n"
        for engine, each in gains.items()
        if len(each) > 1
    )


def time_table(ours: dict[str, list[Result]]) -> str:
    rows = []
    for case, runs in ours.items():
        if runs:
            whole, mode, sample, warm_up = (
                sum(run["seconds"][part] for run in runs)
                for part in ("whole", "find_mode", "sample", "warm_up")
            )
            parts = {"Mode": mode, "Warm-up": warm_up, "Draws and checks": sample - warm_up}
            parts["Outputs and tables"] = whole - mode - sample
            shares = {name: f"{spent / whole:.0%}" for name, spent in parts.items()}
            rows.append({"Case": case, **shares})
    return table("Where the time goes", rows)


def commands_table(timed: dict[str, Result], baselines: dict[str, list[Result]]) -> str:
    rows = [
        {
            "Case": case,
            "Fit, s": f"{run['fit']['wall']:.0f}",
            "Fit, CPU s": f"{run['fit']['cpu']:.0f}",
            "Fit, MB": f"{run['fit']['megabytes']:.0f}",
            "HTML, s": f"{run['html']['wall']:.0f}",
            "HTML, CPU s": f"{run['html']['cpu']:.0f}",
            "Baseline's fit, CPU s": (
                f"{seconds(baselines[case], 'sample'):.0f}" if baselines[case] else "not measured"
            ),
            "Four formats, s": f"{run['all']['wall']:.0f}",
            "Four formats, MB": f"{run['all']['megabytes']:.0f}",
        }
        for case, run in timed.items()
    ]
    return table("The commands", rows)


def scaling_table(sizes: dict[str, tuple[int, int]], times: Result, fits: dict[str, Result]) -> str:
    rows = [
        {
            "Years": years,
            "Data sets": data_sets,
            "Gradient, µs": f"{times[name]:.0f}",
            "Ratio of time": f"{times[name] / times['usual']:.1f}",
            "Fit, MB": f"{fits[name]['megabytes']:.0f}",
            "Ratio of memory": f"{fits[name]['megabytes'] / fits['usual']['megabytes']:.1f}",
        }
        for name, (years, data_sets) in sizes.items()
    ]
    text = table("Growth with size", rows)
    if "floor" in times:
        text += (
            f"\nA gradient of hake takes {times['hake']:.0f} µs, and of the floor "
            f"{times['floor']:.0f} µs: {times['hake'] / times['floor']:.2f} times as long.\n"
        )
    return text
