// A Pandoc template, in which a dollar sign starts a variable.
#let sans = ("Liberation Sans", "Arial", "Helvetica")
#let accent = rgb("#17405c")
#let quiet = rgb("#55616b")

// Pandoc and Quarto write calls to these.
#let horizontalrule = line(length: 100%, stroke: 0.5pt + quiet)
#let divider() = horizontalrule
#let equation-numbering = "(1)"
#let quarto_super(kind: none, caption: none, label: none, supplement: none, position: bottom, ..rest) = {
  let panels = {
    set figure(numbering: "(a)")
    show figure: set figure(outlined: false)
    show figure.caption: it => align(center, text(font: sans, size: 9pt, [#context it.counter.display("(a)") #it.body]))
    context {
      let reached = counter(figure.where(kind: kind)).get()
      counter(figure.where(kind: kind)).update(0)
      rest.pos().first()
      counter(figure.where(kind: kind)).update(reached)
    }
  }
  [#figure(panels, kind: kind, supplement: supplement, caption: figure.caption(position: position, caption))#label]
}
$if(highlighting-definitions)$
$highlighting-definitions$
$endif$

#let notice(warning: false, body) = block(
  width: 100%,
  inset: (x: 10pt, y: 8pt),
  breakable: false,
  fill: rgb(if warning { "#fdf2e7" } else { "#eef4f9" }),
  stroke: (left: 3pt + rgb(if warning { "#b84a00" } else { "#0b62a0" })),
  {
    set text(font: sans, size: 9.5pt)
    set par(justify: false, spacing: 0.8em)
    body
  },
)

#let fitted(size, short: false, tall-rows: false, body) = {
  set text(font: sans, size: size, hyphenate: false)
  set par(justify: false, leading: 0.5em)
  set table(
    inset: (x: 0.5em, y: 0.42em),
    stroke: (_, y) => (
      top: if y == 0 { 0.8pt } else { 0.3pt + luma(215) },
      bottom: 0.8pt,
    ),
  )
  set table.hline(stroke: 0.5pt)
  set table.cell(breakable: tall-rows)
  show table.cell.where(y: 0): set text(weight: "bold")
  // A checksum or a long path may break anywhere.
  show regex("[!-~]{23,}"): it => it.text.clusters().map(box).join()
  // Pandoc wraps each table in a figure of its own.
  show figure.where(kind: table): it => it.body
  show table: it => align(left, it)
  block(width: 100%, breakable: tall-rows or not short, body)
}

$if(title)$
#set document(title: [$title$])
$endif$
#set text(font: "Libertinus Serif", size: $if(fontsize)$$fontsize$$else$11pt$endif$, lang: "en")
$if(mainfont)$
#set text(font: "$mainfont$")
$endif$
#set par(leading: 0.6em)
#set page(
  paper: "$papersize$",
  margin: (x: 2.24cm, y: 2.3cm),
  footer: context {
    set text(font: sans, size: 8pt, fill: quiet)
    let title = if here().page() > 1 [$title$]
    grid(columns: (1fr, auto), gutter: 2em, title, counter(page).display())
  },
)

$if(numbered)$
#set heading(numbering: "1.1")
$endif$
#show heading: set text(font: sans, fill: accent, size: 10.5pt, hyphenate: false)
#show heading: set par(justify: false)
#show heading: set block(above: 1.7em, below: 0.9em)
#show heading.where(level: 1): set text(size: 15pt)
#show heading.where(level: 2): set text(size: 12pt)
#show raw.where(block: true): set block(fill: luma(245), width: 100%, inset: 7pt)
#show terms: set par(justify: false)

#show figure: set block(above: 1.6em, below: 1.6em)
#show figure.where(kind: "quarto-float-tbl"): it => {
  // A sticky caption moves to the next page with the first rows of its table.
  block(width: 100%, sticky: true, above: 1.6em, below: 0.7em, it.caption)
  block(width: 100%, breakable: true, above: 0pt, below: 1.6em, it.body)
}
#show figure.where(kind: "quarto-float-tbl"): set block(breakable: true)
#show figure.where(kind: table): set block(breakable: true, above: 0pt)
#show figure.caption: it => {
  set text(font: sans, size: 9pt, hyphenate: false)
  set par(justify: false)
  let label = if it.numbering != none {
    strong[#it.supplement~#context it.counter.display(it.numbering): ]
  }
  block(width: 100%, above: 0pt, below: 0pt, align(left, label + it.body))
}

$for(header-includes)$
$header-includes$
$endfor$

#[
  #set text(font: sans, hyphenate: false)
  #set par(justify: false)
$if(title)$
  #block(above: 1.5cm, below: 12pt, text(size: 22pt, weight: "bold", fill: accent)[$title$])
  #block(above: 0pt, below: 12pt, line(length: 100%, stroke: 2pt + accent))
$endif$
$if(subtitle)$
  #block(text(size: 13pt)[$subtitle$])
$endif$
$for(author)$
  #block(below: 0.7em, text(size: 10pt, fill: quiet)[$author$])
$endfor$
$if(date)$
  #block(below: 2em, text(size: 10pt, fill: quiet)[$date$])
$endif$
]

$abstract$

$notices$

$if(toc)$
#context {
  let entries = query(heading).filter(it => it.level <= $toc-depth$).len()
  set text(font: sans, size: 9.5pt)
  show outline.entry.where(level: 1): set text(weight: "bold")
  if entries > 0 { outline(title: [Contents], depth: $toc-depth$, indent: 1.2em) }
  if entries > 8 { pagebreak(weak: true) }
}
$endif$

$for(include-before)$
$include-before$
$endfor$

$body$

$for(include-after)$
$include-after$
$endfor$
