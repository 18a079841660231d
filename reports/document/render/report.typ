// Sets the document that pdf.py passes as JSON. Its strings are data: typst never reads them as markup.
#let report = json(bytes(sys.inputs.report))
#let accent = rgb("#0b5c8a")
#let muted = luma(85)

#let rich(value) = if type(value) == str { value } else {
  for span in value {
    let body = if span.at("italic", default: false) { text(style: "italic", span.text) } else { span.text }
    let script = span.at("script", default: "")
    if script == "sub" { sub(body) } else if script == "super" { super(body) } else { body }
  }
}

#set document(title: report.title, author: report.authors)
#set text(font: report.typeface, size: 10.5pt, lang: "en", number-type: "lining", number-width: "tabular")
#set text(ligatures: false, hyphenate: false)
#set sub(typographic: false, size: 0.72em, baseline: 0.2em)
#set super(typographic: false, size: 0.72em, baseline: -0.36em)
#set par(leading: 0.6em, spacing: 1em)
#set list(indent: 0.6em, spacing: 0.75em)
#set page(
  paper: "a4",
  margin: (x: report.margin * 1pt, top: 56pt, bottom: 52pt),
  header: text(8.5pt, fill: muted, grid(
    columns: (auto, 1fr), gutter: 2em, align: (left + bottom, right + bottom),
    report.running_head, strong(report.marking),
  )),
  footer: context text(8pt, fill: muted)[
    Result fingerprint #report.fingerprint #h(1fr) Page #counter(page).display("1 of 1", both: true)
  ],
)
// A line may otherwise end after the first bar of an absolute value.
#show "|": bar => bar + sym.wj
#show heading: set text(fill: accent)
#show heading.where(level: 1): set text(13pt)
#show heading.where(level: 2): set text(11pt)
#show heading: set block(above: 1.6em, below: 0.85em)

#let caption(item) = text(9.5pt)[#strong(item.label + ".") #rich(item.caption)]

// Hidden padding lines up the decimal signs; see alignment.py.
#let cell(value) = if type(value) == dictionary {
  if value.bold { strong(value.digits) } else { value.digits }
  hide(value.padding)
} else { rich(value) }

#let set-table(item) = {
  let rule(weight) = table.hline(stroke: weight)
  let upper = item.groups.map(((name, span)) => table.cell(
    colspan: span, align: center + bottom, inset: (x: 3pt, y: 0pt),
    if name != "" { block(width: 100%, inset: (y: 3pt), stroke: (bottom: 0.3pt), name) },
  ))
  block(width: 100%, above: 1.3em, below: 1.3em, breakable: item.breakable, {
    block(sticky: true, below: 0.7em, width: 100%, align(center, box(align(left, caption(item)))))
    set text(item.size * 1pt)
    set par(leading: 0.45em)
    align(center, table(
      columns: item.widths.map(each => each * 1pt),
      align: item.numeric.map(numeric => if numeric { right } else { left }),
      inset: item.indents.map(indent => (
        left: report.cell_inset * 1pt + indent * 1em, right: report.cell_inset * 1pt, y: item.row_inset * 1pt,
      )),
      stroke: none,
      fill: (_, row) => if calc.even(row - item.head_rows) or row < item.head_rows { none } else { luma(245) },
      table.header(
        rule(0.7pt), ..upper,
        ..item.headings.map(each => table.cell(align: bottom, pad(y: 1pt, rich(each)))), rule(0.4pt),
      ),
      ..item.cells.map(cell),
      rule(0.7pt),
    ))
    if item.notes != () {
      block(above: 0.7em, width: 100%, align(center, box(align(left, text(8pt, item.notes.map(rich).join(" "))))))
    }
  })
}

#let set-block(item) = if item.kind == "paragraph" {
  block(sticky: item.sticky, width: 100%, par(justify: true, rich(item.text)))
} else if item.kind == "bullets" {
  list(..item.items.map(rich))
} else if item.kind == "formula" {
  grid(columns: (2.5em, 1fr, 2.5em), align: (left, center, right + horizon), none, rich(item.text), item.label)
} else if item.kind == "subheading" {
  heading(level: 2, item.text)
} else if item.kind == "table" {
  set-table(item)
} else {
  block(width: 100%, above: 1em, below: 1em, breakable: false, sticky: item.sticky, align(center, {
    image(item.file, width: item.width * 1pt, alt: item.description)
    block(above: 0.3em, align(left, caption(item)))
  }))
}

#v(36pt)
#text(11.5pt, fill: muted, report.subtitle)
#block(above: 1.1em, below: 1.3em, par(leading: 0.45em, text(21pt, weight: "bold", fill: accent, report.title)))
#text(13pt, weight: "bold", report.version) #h(0.8em) #text(11.5pt, report.day)

#report.status
#if report.authors != () { par(report.authors.join(linebreak())) }
#line(length: 100%, stroke: 0.6pt + accent)
#heading(outlined: false)[Abstract]
#for item in report.abstract { set-block(item) }
#{
  set text(10pt)
  block(above: 2em, breakable: false, outline(title: [Contents], depth: 1))
}

#for stretch in report.stretches {
  page(flipped: stretch.landscape, for section in stretch.sections {
    heading(section.heading)
    for item in section.blocks { set-block(item) }
  })
}
