"""A simulated stock, written as the Lowestoft files that SAM uses."""

from types import SimpleNamespace

import numpy as np
import pytest

YEARS, AGES = 12, 5


def _text(title, code, values):
    rows = "".join(" ".join(f"{value:.8g}" for value in row) + "\n" for row in values)
    return f"{title}\n1 {code}\n2001 {2000 + len(values)}\n1 {AGES}\n1\n{rows}"


@pytest.fixture(scope="session")
def simulated():
    """The truth, and the text of each file. Catch has no error, and the survey 10%."""
    random = np.random.default_rng(4)
    ones = np.ones((YEARS, AGES))
    mortality, weight = ones * [0.6, 0.3, 0.2, 0.2, 0.2], ones * [0.2, 0.8, 2, 3.5, 6]
    maturity = ones * [0, 0.2, 0.7, 1, 1]
    fishing = np.outer(np.linspace(0.9, 0.4, YEARS), [0.2, 0.7, 1, 1, 1])
    total = fishing + mortality
    numbers = ones * [0, 20_000, 8_000, 3_000, 1_500]
    numbers[:, 0] = 50_000 * random.lognormal(0, 0.5, YEARS)
    for year in range(1, YEARS):
        survivors = numbers[year - 1] * np.exp(-total[year - 1])
        numbers[year, 1:] = survivors[:-1]
        numbers[year, -1] += survivors[-1]
    catch = numbers * fishing / total * (1 - np.exp(-total))
    index = 0.01 * (numbers * np.exp(-0.625 * total) * random.lognormal(0, 0.1, ones.shape))[:, :3]
    rows = "".join("2 " + " ".join(f"{2 * value:.8g}" for value in row) + "\n" for row in index)
    grids = {"cn": catch, "cw": 1.1 * weight, "sw": weight, "nm": mortality, "mo": maturity}
    grids |= {"pf": 0.25 * ones, "pm": 0.25 * ones}
    files = {f"{name}.dat": _text("Færø cod", 2, values) for name, values in grids.items()}
    files["survey.dat"] = f"Surveys\n101\nIBTS Q3\n2001 2012\n1 1 0.5 0.75\n1 3\n{rows}"
    ssb = (numbers * np.exp(-0.25 * total) * weight * maturity).sum(axis=1)
    return SimpleNamespace(files=files, numbers=numbers, index=index, ssb=ssb, **grids)


@pytest.fixture
def folder(tmp_path, simulated):
    """Write the stock's files, with some replaced, added, or left out if None."""

    def write(changes=(), encoding="utf-8"):
        (tmp_path / "cod").mkdir()
        for name, text in (simulated.files | dict(changes)).items():
            if text is not None:
                (tmp_path / "cod" / name).write_bytes(text.encode(encoding))
        return tmp_path / "cod"

    return write
