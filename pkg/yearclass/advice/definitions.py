"""The name and the definition of each row of the `yields` table."""

from __future__ import annotations

from typing import NamedTuple

from yearclass.spec.advice import AdviceSettings, Yields


class Definition(NamedTuple):
    """A quantity as a reader meets it."""

    title: str
    is_weight: bool
    text: str


def _deterministic(baranov: bool, spr: str, year: int) -> dict[str, Definition]:
    letter, rate = ("F", "fishing mortality") if baranov else ("U", "exploitation rate")
    prefix, peak = letter.lower(), f"The {rate}, where it is greatest,"
    return {
        "msy": Definition(
            "MSY", True, "The greatest catch that can be kept up with no variation in recruitment."
        ),
        "b_msy": Definition("BMSY", True, "The SSB at which the MSY is taken."),
        "b_msy_depletion": Definition("BMSY / B0", False, "BMSY as a fraction of B0."),
        f"{prefix}_msy": Definition(f"{letter}MSY", False, f"{peak} that takes the MSY."),
        f"{prefix}_spr": Definition(
            f"{letter} at {spr} SPR",
            False,
            f"{peak} that leaves {spr} of the unfished SSB per recruit.",
        ),
        f"{prefix}_0.1": Definition(
            f"{letter}0.1",
            False,
            f"{peak} at which yield per recruit rises with fishing mortality a tenth as fast as "
            "it does at no fishing.",
        ),
        "surplus_production": Definition(
            "Current surplus production",
            True,
            f"The catch in {year} that leaves the stock able to spawn as much in {year + 1} as in "
            f"{year}, each before fishing, with unknown year classes at their mean. It is 0 if the "
            "stock would fall without it.",
        ),
    }


def _simulated(settings: Yields, year: int) -> dict[str, Definition]:
    safe = (
        f"with SSB below {100 * settings.threshold:g}% B0 in at most {100 * settings.risk:g}% "
        "of years"
    )
    catch = "The greatest constant catch for which"
    return {
        "mcy": Definition(
            "MCY", True, f"The constant catch that gives the greatest mean catch {safe}."
        ),
        "b_mcy": Definition("BMCY", True, "The mean SSB under the MCY."),
        "f_cay": Definition(
            "FCAY",
            False,
            f"The constant ratio of catch to pre-fishery biomass that gives the greatest mean "
            f"catch {safe}.",
        ),
        "may": Definition("MAY", True, "The mean catch under FCAY."),
        "b_may": Definition("BMAY", True, "The mean SSB under FCAY."),
        "cay": Definition("CAY", True, f"FCAY times the pre-fishery biomass in {year}."),
        "toothfish_depletion_catch": Definition(
            "Catch under the depletion rule",
            True,
            f"{catch} at most 10% of trajectories ever fall below 20% of their B0 in 35 years.",
        ),
        "toothfish_escapement_catch": Definition(
            "Catch under the escapement rule",
            True,
            f"{catch} the median of SSB over B0 is at least 50% after 35 years.",
        ),
        "toothfish_catch": Definition(
            "Catch under the toothfish rule",
            True,
            "The lesser of the catches under the depletion and the escapement rule.",
        ),
    }


def definitions(spec: AdviceSettings, baranov: bool, next_year: int) -> dict[str, Definition]:
    """By quantity, in the order of the table."""
    spr = f"{100 * spec.reference_points.spr:g}%"
    return _deterministic(baranov, spr, next_year) | _simulated(spec.yields or Yields(), next_year)
