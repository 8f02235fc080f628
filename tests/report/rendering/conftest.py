import shutil
import warnings
from pathlib import Path

import pytest

from support.documents import AWKWARD_NAME
from yearclass.report.rendering import FORMATS, RenderWarning, render
from yearclass.report.rendering.quarto import find_quarto

HERE = Path(__file__).parent


@pytest.fixture(scope="session")
def quarto():
    found = find_quarto()
    if found is None or found.obstacle:
        pytest.skip(found.obstacle if found else "Quarto is not installed")
    return found


@pytest.fixture(scope="session", params=["embedded", "quarto"])
def renderer(request):
    if request.param == "quarto":
        request.getfixturevalue("quarto")
    return request.param


@pytest.fixture(scope="session")
def rendered(tmp_path_factory):
    """Renders one of this folder's documents in every format, once, from an awkward folder."""
    made = {}

    def files(name, renderer, /, **params):
        if (name, renderer) not in made:
            folder = tmp_path_factory.mktemp(name) / "Te Tai Tonga ā 50% #1"
            folder.mkdir()
            qmd = Path(shutil.copy(HERE / f"{name}.qmd", folder))
            with warnings.catch_warnings(action="error", category=RenderWarning):
                paths = render(qmd, params, FORMATS, folder / "out ō", name, renderer)
            made[name, renderer] = dict(zip(FORMATS, paths, strict=True))
        return made[name, renderer]

    return files


@pytest.fixture(scope="session")
def sample(rendered):
    """The files of sample.qmd from a renderer, by format."""
    return lambda renderer: rendered("sample", renderer, name=AWKWARD_NAME)


@pytest.fixture
def build(tmp_path):
    """Renders some text to one format, and gives the file."""

    def file(text, format="html", renderer="embedded", params=None, **options):
        qmd = tmp_path / "note.qmd"
        qmd.write_text(text, encoding="utf-8")
        return render(qmd, params or {}, [format], tmp_path, "note", renderer, **options)[0]

    return file
