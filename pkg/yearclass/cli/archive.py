"""`yearclass archive`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import yearclass
from yearclass.cli.printing import print_table
from yearclass.errors import YearclassError


def archive(
    source: Annotated[
        Path, typer.Argument(help="A project, or an archive to check.", metavar="DIR|ZIP")
    ],
    output: Annotated[
        Path | None, typer.Option(help="A new file, in place of one in DIR/archive.", metavar="ZIP")
    ] = None,
    verify: Annotated[bool, typer.Option("--verify", help="Check an archive's checksums.")] = False,
    rerun: Annotated[
        bool, typer.Option("--rerun", help="Also repeat its runs, and compare the numbers.")
    ] = False,
) -> None:
    """Write one zip that reproduces the assessment, or check one."""
    if not (verify or rerun):
        if source.suffix == ".zip" and source.is_file():
            raise YearclassError(
                f"{source} is not a project. To check it, add --verify or --rerun."
            )
        written = yearclass.archive(source, output)
        typer.echo(f'Wrote {written}. To check it: yearclass archive --verify "{written}"')
        return
    if output:
        raise YearclassError("Checking an archive writes nothing. Leave out --output.")
    runs = yearclass.verify_archive(source, rerun)
    print_table(runs)
    if rerun and not runs["same"].all():
        raise YearclassError(
            "The checksums are right, but some numbers differ. Install the archive's own software, "
            "as its record/README.md says. On another kind of processor, MCMC agrees only to "
            "within its Monte Carlo error."
        )
    ending = "and every run gave the same numbers." if rerun else "Add --rerun to repeat the runs."
    typer.echo(f"\nEvery checksum is right{',' if rerun else '.'} {ending}")
