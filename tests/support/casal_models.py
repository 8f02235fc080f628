"""One small invented model, in CASAL's syntax and in Casal2's, with ways to alter it."""

from pathlib import Path


def _texts(folder, *names):
    return {name: (Path(__file__).parent / folder / name).read_text("utf-8") for name in names}


CASAL = _texts("small_casal", "population.csl", "estimation.csl", "output.csl")
CASAL2 = _texts("small_casal2", "config.csl2", "fitted/observations.csl2")


def write_model(folder: Path, files, changes=None, more=""):
    """Write the files with each key of `changes` replaced once, and `more` after the second."""
    texts = dict(files)
    for old, new in (changes or {}).items():
        name = next(name for name, text in texts.items() if old in text)
        texts[name] = texts[name].replace(old, new, 1)
    texts[list(texts)[1]] += more
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def setting(settings, path):
    """The setting at a dotted path, or None."""
    for key in path.split("."):
        settings = (settings or {}).get(key)
    return settings
