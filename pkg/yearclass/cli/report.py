"""`yearclass report`."""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from yearclass.cli.results import Source
from yearclass.errors import YearclassError

if TYPE_CHECKING:
    import polars as pl


def print_checklist(checklist: pl.DataFrame) -> None:
    """The items of the report, gathered by their state and by what would supply them."""
    if checklist.height:
        typer.echo("\nThe report's checklist. Commands are to be run in the project's folder.")
    ordered = checklist.sort(checklist["state"] != "present", "state", maintain_order=True)
    for (state, remedy), items in ordered.group_by("state", "remedy", maintain_order=True):
        typer.echo(f"\n{str(state).capitalize()}{f': {remedy}' if remedy else ''}")
        listing = textwrap.fill(
            "; ".join(items["item"]), 98, initial_indent="  ", subsequent_indent="  "
        )
        typer.echo(listing)


def _option(help: str, metavar: str) -> Any:
    return typer.Option(help=help, metavar=metavar)


def report(
    source: Source,
    to: Annotated[
        str | None, _option("The formats. By default, html.", "html,docx,pdf,pptx")
    ] = None,
    output: Annotated[
        Path | None, _option("The folder to write in, in place of SOURCE/report.", "DIR")
    ] = None,
    run: Annotated[str | None, _option("The run to report. By default, the base.", "NAME")] = None,
    compare: Annotated[
        str | None, _option('The runs to set beside it, or "none". By default, all.', "NAME,...")
    ] = None,
    sections: Annotated[
        str | None, _option("The sections to include, such as summary,fit.", "NAME,...")
    ] = None,
    document: Annotated[
        Path | None, _option("A Quarto document of your own to render.", "FILE")
    ] = None,
    reference_doc: Annotated[
        Path | None, _option("A Word or PowerPoint file whose styles are to be used.", "FILE")
    ] = None,
    renderer: Annotated[
        str, _option("By default, Quarto if it is found.", "auto|quarto|embedded")
    ] = "auto",
    copy: Annotated[
        bool,
        typer.Option("--copy", help="Only copy the .qmd into the project, to be edited there."),
    ] = False,
) -> None:
    """Write the working-group document from the stored results. It never refits."""
    from yearclass.workflow import reporting

    if copy:
        if any((to, output, run, compare, sections, document, reference_doc, renderer != "auto")):
            raise YearclassError("--copy renders nothing, so it takes no other option.")
        typer.echo(f"Wrote {reporting.editable_document(source)}. Reports now come from it.")
        return
    written = reporting.report(
        source,
        to,
        output,
        run,
        compare=compare,
        sections=sections,
        document=document,
        reference_doc=reference_doc,
        renderer=renderer,
    )
    typer.echo("\n".join(f"Wrote {file}" for file in written))
