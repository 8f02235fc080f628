import warnings

import pytest

import yearclass
from support.documents import AWKWARD_NAME
from support.projects import SETTINGS, tiny_project
from yearclass.report.passages import PROMPTS
from yearclass.report.rendering import FORMATS, RenderWarning

EVERYTHING = {
    "stock": {"name": f"Stock {AWKWARD_NAME}"},
    "fit": {"chains": 2, "warmup": 100, "draws": 200, "ess": 100, "rhat": 1.05},
    "effective_prior": {"draws": 100},
    "profile": {"b0": {"values": [4000, 5000, 6000]}},
    "retrospective": {"peels": 2},
    "hindcast": {"peels": 1},
    "jitter": {"starts": 1},
    "reweighting": {"max_iterations": 2, "tolerance": 0.5},
    "simulation": {"replicates": 2, "method": "mode"},
    "future": {"ycs": "lognormal", "sigma": 0.6},
    "projection": {"years": 3, "catches": [0, 500]},
    "yields": {},
    "scenario": {
        "free_m": {
            "why": "M is a guess.",
            "natural_mortality": {"m": {"prior": "lognormal", "mean": 0.3, "cv": 0.2}},
        }
    },
    "report": {"authors": ["The assessment team"], "date": "3 March 2021"},
}


@pytest.fixture(scope="session")
def studied(tmp_path_factory):
    """The small project with every study, a scenario, awkward names and the author's words."""
    fleet = f"Fleet {AWKWARD_NAME}"
    folder = tiny_project(
        tmp_path_factory.mktemp("studied"),
        EVERYTHING,
        fishery={fleet: SETTINGS["fishery"]["trawl"]},
        index={f"Survey {AWKWARD_NAME}": SETTINGS["index"]["survey"]},
        composition={f"Ages {AWKWARD_NAME}": {"file": "data/trawl_ages.csv", "fishery": fleet}},
    )
    (folder / "text").mkdir()
    for name in PROMPTS:
        (folder / "text" / f"{name}.md").write_text(f"The author's {name}.", encoding="utf-8")
    (folder / "text" / "discussion.md").write_text(
        "{{ stock }} held {{ ssb[current] }} t at the end (@fig-ssb).", encoding="utf-8"
    )
    assert not yearclass.run(folder, workers=1, report=False).failed
    return folder


@pytest.fixture(scope="session")
def assessment(studied):
    return yearclass.open_document(studied).assessment


@pytest.fixture(scope="session")
def documents(studied):
    """The files of its report, by format."""
    with warnings.catch_warnings(action="error", category=RenderWarning):
        return dict(
            zip(FORMATS, yearclass.report(studied, FORMATS, renderer="embedded"), strict=True)
        )
