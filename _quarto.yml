# Quarto and the embedded renderer both read this file.
project:
  type: default
  execute-dir: project
  render: ["*.qmd", "reports/*.qmd"]

# With no title here, Quarto would take the first heading of a document for one.
title: ""
lang: en-GB
number-sections: true
toc-depth: 2

execute:
  echo: false
  warning: false
  daemon: false

crossref:
  fig-title: Figure
  tbl-title: Table

filters:
  - at: pre-ast
    path: reports/theme/filters/before.lua
  - at: pre-render
    path: reports/theme/filters/after.lua

format:
  html:
    template: reports/theme/page.html
    css: reports/theme/page.css
    minimal: true
    theme: none
    fig-format: svg
    toc: true
    embed-resources: true
    html-math-method: mathml
  docx:
    reference-doc: reports/theme/reference.docx
  typst:
    template: reports/theme/page.typ
    papersize: a4
    toc: true
    citeproc: true
  pptx:
    reference-doc: reports/theme/reference.pptx
    slide-level: 2
    number-sections: false
