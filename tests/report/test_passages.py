from pathlib import Path

import numpy as np
import pytest

import yearclass
from yearclass.report.passages import PROMPTS, Passage, read_passages, write_prompts
from yearclass.report.quotes import quote, with_results


def value(text):
    return float(text.replace("\u00a0", "").removesuffix("%"))


def test_prompts_are_not_passages_and_replace_nothing(tmp_path):
    (tmp_path / "text").mkdir()
    (tmp_path / "text" / "overview.md").write_text("Mine.")
    write_prompts(tmp_path)
    assert {file.stem for file in (tmp_path / "text").iterdir()} == set(PROMPTS)
    assert {name: p.source for name, p in read_passages(tmp_path).items()} == {"overview": "Mine."}


@pytest.mark.parametrize(
    ("name", "run", "draws", "share", "scale"),
    [
        ("b0", "base", "b0", 0.5, 1),
        ("ssb[2010].upper", "base", "ssb[2010]", 0.975, 1),
        ("depletion[current].lower", "base", "depletion[2020]", 0.025, 100),
        ("free_m: m", "free_m", "m", 0.5, 1),
        ("selectivity_a50[ trawl ]", "base", "selectivity_a50[trawl]", 0.5, 1),
    ],
)
def test_an_estimate_is_quoted_by_name(assessment, name, run, draws, share, scale):
    expected = scale * np.quantile(assessment.runs[run].samples(draws), share)
    assert value(quote(assessment, name)) == pytest.approx(expected, rel=0.005)


def test_facts_fixed_values_and_any_cell_are_quoted(assessment):
    names = ["last_year", "m", "mohns_rho[ssb].peels", "status[target].level"]
    assert [quote(assessment, name) for name in names] == ["2020", "0.3", "2", "0.400"]
    assert quote(assessment, "depletion[current].interval").endswith("%")


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("bo", "no such result"),
        ("ssb[1900]", "no such result"),
        ("b0.middle", 'has no "middle"'),
        ("m.interval", "no interval"),
        ("other: b0", 'no run "other"'),
        ("status.level", "3 rows of status match"),
        ("status[target].lvl", 'Did you mean "level"'),
        ("b0 + 1", "Write it as"),
    ],
)
def test_what_cannot_be_quoted_is_marked_and_placed(assessment, name, reason):
    passage = Passage(Path("fit.md"), f"<!-- {{{{ {name} }}}}\n-->\nIt is {{{{ {name} }}}}.")
    source, (problem,) = with_results(assessment, passage)
    assert "not available" in source
    assert problem.line == 3 and reason in problem.message


def test_code_mathematics_and_shortcodes_are_left_alone(assessment):
    written = "`{{ b0 }}` $${{a}}$$ $x^{{a}}$ {{< pagebreak >}}"
    assert with_results(assessment, Passage(Path("fit.md"), written)) == (written, [])


def test_the_hake_example_lacks_only_its_results(tmp_path):
    checklist = yearclass.check(yearclass.example("hake", tmp_path / "hake")).checklist
    assert set(checklist["remedy"]) == {"", "yearclass fit .", "yearclass run ."}
    assert "simulated" in read_passages(tmp_path / "hake")["overview"].source
