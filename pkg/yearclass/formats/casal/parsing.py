"""CASAL's three files as command blocks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from yearclass.data import read_text
from yearclass.errors import InputError, Problem
from yearclass.formats.casal.blocks import Block, Line, Source
from yearclass.formats.casal.vocabulary import MODEL, OUTPUT


def uncommented(file: Path, opening: str, closing: str) -> Iterator[tuple[int, str]]:
    """Each line that has text outside its comments, which follow # or lie between two marks."""
    marks, opened = re.compile(f"(#|{re.escape(opening)}|{re.escape(closing)})"), None
    for number, line in enumerate(read_text(file).split("\n"), start=1):
        kept = []
        for piece in marks.split(line):
            if piece == "#" and opened is None:
                break
            if piece == closing and opened is None:
                message = f"This {closing} closes no comment."
                raise InputError(Problem(message, "Comments do not nest: remove it.", file, number))
            if piece in (opening, closing):
                opened = (opened or number) if piece == opening else None
            elif opened is None:
                kept.append(piece)
        if text := " ".join(kept).strip():
            yield number, text
    if opened is not None:
        raise InputError(Problem("This comment never ends.", f"Add its {closing}.", file, opened))


def add_line(source: Source, line: Line, blocks: list[Block]) -> None:
    """Begin a block with a command, or add a subcommand to the last block."""
    if line.name.startswith("@"):
        blocks.append(Block(line._replace(name=line.name[1:])))
    elif blocks:
        with source.part():
            blocks[-1].add(line)
    else:
        message = f'"{line.name[:40]}" comes before any command.'
        remedy = "Begin with a command such as @model, and put # before a comment."
        raise InputError(Problem(message, remedy, line.file, line.number))


def _blocks(source: Source, file: Path) -> list[Block]:
    blocks: list[Block] = []
    for number, text in uncommented(file, "{", "}"):
        name, *words = text.split()
        add_line(source, Line(name, words, file, number), blocks)
    return blocks


def _population_file(path: Path) -> Path:
    if not path.is_dir():
        if "population" in path.name.lower() or not path.exists():
            return path
        remedy = "Name the model's folder, or its population.csl."
        raise InputError(Problem("This is not a population file.", remedy, path))
    found = sorted(f for f in path.iterdir() if re.search(r"(?i)population.*\.csl$", f.name))
    found = [file for file in found if file.name.lower() == "population.csl"] or found
    if len(found) != 1:
        remedy = "Name the model's population file. For .csl2 files, use `import casal2`."
        raise InputError(Problem(f"This folder has {len(found)} population files.", remedy, path))
    return found[0]


def _beside(population: Path, kind: str) -> Path:
    """The file with the same prefix and suffix, in any letter case."""
    name = re.sub("(?i)population", kind, population.name)
    found = (file for file in population.parent.iterdir() if file.name.lower() == name.lower())
    return next(found, population.with_name(name))


def read_model(path: Path) -> tuple[Source, Source]:
    """The population and estimation files together, and the output file, which may be absent."""
    population = _population_file(path)
    model = Source([], population, [])
    model.blocks += _blocks(model, population)
    model.blocks += _blocks(model, _beside(population, "estimation"))
    model.refuse_unknown(MODEL, model.blocks)
    output = Source([], _beside(population, "output"), model.problems)
    if output.file.exists():
        output.blocks += _blocks(output, output.file)
        output.refuse_unknown(OUTPUT, output.blocks)
    return model, output
