"""CASAL and Casal2 files as they are saved, and seeded property tests of what may be in them."""

import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yearclass
from support.casal_models import CASAL, CASAL2, write_model
from yearclass.formats.casal import conversion as casal
from yearclass.formats.casal2 import conversion as casal2

TOOLS = {"casal": (CASAL, casal.convert), "casal2": (CASAL2, casal2.convert)}
SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=70)
WORDS = ["0", "1", "-1", "2", "0.5", "2003", "1e999", "1e308", "nan", "9" * 30, "999999999", ""]
WORDS += ["True", "all", "male", "*", "+", "1:999999999", "2*0", "{", "}", "/*", "@", "#", "²", "="]
WORDS += ["@estimate", "table", "end_table", "!include", "none", "constant", "a.b{1:2}", "../x"]
PLACES = st.integers(0, 10_000)
EDITS = st.lists(
    st.tuples(
        st.sampled_from(["drop", "repeat", "word", "word", "add"]),
        PLACES,
        PLACES,
        st.sampled_from(WORDS),
    ),
    min_size=1,
    max_size=3,
)


def edited(files, edits):
    lines = [(name, line.split()) for name, text in files.items() for line in text.splitlines()]
    lines = [line for line in lines if line[1]]
    for action, row, column, word in edits:
        name, words = lines[row := row % len(lines)]
        at = column % len(words)
        lines[row : row + 1] = {
            "drop": [],
            "repeat": [lines[row], (name, lines[column % len(lines)][1])],
            "word": [(name, [*words[:at], word, *words[at + 1 :]])],
            "add": [(name, [*words, word])],
        }[action]
    return {file: "".join(f"{' '.join(w)}\n" for own, w in lines if own == file) for file in files}


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("any")


@pytest.mark.parametrize("tool", TOOLS)
@SEEDED
@given(edits=EDITS)
def test_any_edit_gives_a_project_or_our_own_error(scratch, tool, edits):
    source = write_model(scratch / tool, edited(TOOLS[tool][0], edits))
    shutil.rmtree(scratch / "project", ignore_errors=True)
    try:
        getattr(yearclass, f"import_{tool}")(source, scratch / "project")
    except yearclass.InputError as error:
        assert error.problems and all(problem.file for problem in error.problems)
    else:
        assert (scratch / "project/assessment.toml").is_file()


@pytest.mark.parametrize("tool", TOOLS)
@settings(SEEDED, max_examples=50)
@given(content=st.binary(max_size=60) | st.text("@{}#/*!\n ab1", max_size=40).map(str.encode))
def test_any_bytes_give_our_own_error(scratch, tool, content):
    files, convert = TOOLS[tool]
    source = write_model(scratch / tool, files)
    (source / next(iter(files))).write_bytes(content)
    with pytest.raises(yearclass.InputError):
        convert(source)


@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_encodings_and_line_ends_change_nothing(tmp_path, tool, encoding, line_end):
    files, convert = TOOLS[tool]
    clean = convert(write_model(tmp_path, files))
    for name, text in files.items():
        saved = f"# Révisé\n{text}".replace(" ", " \t").replace("\n", f" {line_end}")
        (tmp_path / name).write_bytes(saved.encode(encoding))
    other = convert(tmp_path)
    assert other.document() == clean.document()
    assert all(other.tables[file].equals(frame) for file, frame in clean.tables.items())


def test_files_with_a_prefix_are_found_in_any_case_and_the_output_file_is_optional(tmp_path):
    files = {"run2_Population.CSL": CASAL["population.csl"]}
    write_model(tmp_path, files | {"run2_estimation.csl": CASAL["estimation.csl"]})
    for source in (tmp_path, tmp_path / "run2_Population.CSL"):
        document = casal.convert(source).document()
        assert "survey" in document["index"] and "yields" not in document


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"}\n": ""}, "never ends"), ({"{ This": "This"}, "closes no comment")],
)
def test_a_broken_comment_is_refused(tmp_path, changes, message):
    with pytest.raises(yearclass.InputError, match=message):
        casal.convert(write_model(tmp_path, CASAL, changes))


def test_a_folder_of_the_other_tool_says_which_import_to_use(tmp_path):
    with pytest.raises(yearclass.InputError, match="use `import casal2`"):
        casal.convert(write_model(tmp_path, CASAL2))


def test_a_comment_ends_at_its_mark_even_after_a_hash(tmp_path):
    changes = {"@catchability": "/* # old */ @catchability", "@report": "# /* not one\n@report"}
    assert "survey" in casal2.convert(write_model(tmp_path, CASAL2, changes)).document()["index"]
