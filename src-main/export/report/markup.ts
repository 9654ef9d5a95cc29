/** HTML that we wrote. Anything else that goes into a page is text, and is escaped. */
export class Markup {
  constructor(readonly html: string) {}
}

export type Content = Markup | string | number | boolean | null | undefined | Content[]

function render(content: Content): string {
  if (content instanceof Markup) return content.html
  if (Array.isArray(content)) return content.map(render).join('')
  if (content === false || content === null || content === undefined) return ''
  return String(content).replaceAll(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`)
}

export function markup(pieces: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(pieces.map((piece, at) => piece + render(contents[at])).join(''))
}

const NUMBER = new Intl.NumberFormat('en-US', { maximumFractionDigits: 3 })

export const section = (title: string, content: Content): Content =>
  content && markup`<h3>${title}</h3>${content}\n`

export const paragraphs = (texts: string[]): Content =>
  texts.length > 0 && texts.map((text) => markup`<p>${text}</p>`)

/** Nothing where there are no rows. */
export function table(header: string[], rows: Content[][]): Content {
  const alignments = header.map((_, column) =>
    rows.some((row) => typeof row[column] === 'number') ? 'number' : 'text',
  )
  const cell = (value: Content, column: number): Markup =>
    markup`<td class="${alignments[column]}">${typeof value === 'number' ? NUMBER.format(value) : value}</td>`
  const titles = header.map((title, column) => markup`<th class="${alignments[column]}">${title}</th>`)
  return (
    rows.length > 0 &&
    markup`<table><tr>${titles}</tr>\n${rows.map((row) => markup`<tr>${row.map(cell)}</tr>\n`)}</table>`
  )
}

/** Leaves out the facts that have no value. */
export function facts(entries: Record<string, Content>): Markup {
  const known = Object.entries(entries).filter(([, value]) => render(value) !== '')
  return markup`<dl>${known.map(([name, value]) => markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`
}
