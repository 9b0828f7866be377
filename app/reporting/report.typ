#let navy = rgb("#1f3a5f")
#let faint = 0.4pt + luma(205)
#let shades = (
  "pass": (rgb("#e4f4e8"), rgb("#14532d")),
  "fail": (rgb("#fde7e7"), rgb("#8f1d1d")),
  "not-covered": (rgb("#fdf3d7"), rgb("#6b4e00")),
  "warning": (rgb("#fdf3d7"), rgb("#6b4e00")),
)

#let report(title, running, paper, body) = {
  set document(title: title, date: none)
  // Ligatures and hyphenation would change a name when the text is searched or copied.
  set text(font: ("Libertinus Serif", "DejaVu Sans", "Noto Sans Ethiopic"), size: 10pt, ligatures: false, hyphenate: false)
  set page(
    paper: paper,
    margin: (x: 17mm, top: 22mm, bottom: 18mm),
    header: block(width: 100%, stroke: (bottom: faint), inset: (bottom: 4pt), text(8pt, luma(80), running)),
    footer: context align(center, text(8pt, [Page #counter(page).display("1 of 1", both: true)])),
  )
  show heading: set text(navy)
  show heading.where(level: 1): it => block(width: 100%, stroke: (bottom: 1pt + navy), inset: (bottom: 4pt), sticky: true, it)
  text(17pt, navy, weight: "bold", title)
  body
}

#let banner(status, body) = {
  let (paper, ink) = shades.at(status)
  block(width: 100%, fill: paper, stroke: (left: 3pt + ink), inset: 6pt, spacing: 5pt, text(ink, weight: "bold", body))
}

#let labelled(..cells) = table(
  columns: (36mm, 1fr), stroke: (y: faint, x: none), inset: 3.5pt,
  fill: (x, _) => if x == 0 { rgb("#eef2f7") },
  ..cells,
)

#let grid-of(numeric, total, ..given) = {
  let count = numeric.len()
  let cells = given.pos()
  set text(if count > 7 { 8pt } else { 9pt })
  let shown = cells.enumerate().map(((place, cell)) => {
    if place < count or (total and place >= cells.len() - count) { strong(cell) }
    else if type(cell) == str and cell in shades { table.cell(fill: shades.at(cell).first(), cell) }
    else { [#cell] }
  })
  table(
    columns: count, stroke: (y: faint, x: none), inset: (x: if count > 7 { 4pt } else { 7pt }, y: 3pt),
    align: (x, _) => if numeric.at(x) { right } else { left },
    fill: (_, y) => if y == 0 { rgb("#eef2f7") },
    table.header(..shown.slice(0, count)), ..shown.slice(count),
  )
}

#let picture(path, width, caption) = block(breakable: false, width: 100%, above: 14pt, align(center, {
  layout(room => image(path, width: calc.min(width * 0.92, room.width)))
  text(8.5pt, luma(70), caption)
}))

// A formula too wide for the page is set smaller, never cut.
#let fitted(formula) = layout(room => {
  let width = measure(formula).width
  if width > room.width { scale(room.width / width * 100%, reflow: true, box(width: width + 1pt, formula)) } else { box(formula) }
})

#let step(clause, failed, title, ..lines) = block(
  breakable: false, width: 100%, spacing: 0pt, inset: (y: 3.5pt), stroke: (bottom: 0.3pt + luma(225)),
  fill: if failed { shades.fail.first() },
  grid(columns: (24mm, 1fr), column-gutter: 2mm, text(8.5pt, navy, clause), {
    show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
    stack(spacing: 4pt, text(8.5pt, luma(70), title), ..lines.pos().enumerate().map(((place, line)) => {
      pad(left: if place > 0 { 5mm } else { 0mm }, fitted(text(9.5pt, line)))
    }))
  }),
)
