// The look of the article.

#let layout(title, body) = {
  set document(title: title, author: "The densitypaths developers", date: none, keywords: (
    "sources " + sys.inputs.at("sources", default: ""),
  ))
  set page(paper: "a4", margin: (x: 2.25cm, top: 2.2cm, bottom: 2.3cm), numbering: "1")
  set text(font: "Libertinus Serif", size: 11pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.56em, spacing: 0.95em)
  set heading(numbering: "1.1", supplement: [section])
  show heading: set block(above: 1.25em, below: 0.7em)
  show heading.where(level: 1): set text(size: 13pt)
  show heading.where(level: 2): set text(size: 11pt)
  show raw: set text(size: 8.3pt)
  show link: set text(fill: rgb("#0060a0"))
  set figure(gap: 0.7em)
  show figure: set block(above: 1.2em, below: 1.2em)
  show figure.caption: caption => align(left, text(size: 9.5pt, caption))
  show figure.where(kind: table): set figure.caption(position: top)
  set table(stroke: none, inset: (x: 5pt, y: 2.8pt))
  show table: set text(size: 9.5pt)
  show table: set par(justify: false)

  align(center)[
    #text(size: 16pt, weight: "bold", title)

    The densitypaths developers
  ]
  body
}

// A table with rules above and below. Its first column is set left, and the others are centred unless `align` is given.
#let ruled-table(caption, header, cells, columns: none, align: (x, y) => if x == 0 { left } else { center }) = figure(
  caption: caption,
  table(
    columns: if columns == none { (auto,) + (1fr,) * (header.len() - 1) } else { columns },
    align: align,
    table.hline(stroke: 0.7pt),
    table.header(..header.map(strong)),
    table.hline(stroke: 0.4pt),
    ..cells.flatten(),
    table.hline(stroke: 0.7pt),
  ),
)
