type Cell = string | number | boolean | null | undefined

/** Names come from users' files, and must not drive the terminal. */
export function printable(text: string): string {
  return text.replaceAll(/[^\P{Cc}\n\t]/gu, '\ufffd')
}

function cellText(cell: Cell): string {
  if (typeof cell === 'number') return Number.isInteger(cell) ? String(cell) : cell.toFixed(3)
  return String(cell ?? '').replaceAll(/\s+/g, ' ')
}

/** An aligned table. Columns of numbers are set to the right. */
export function table(header: string[], rows: Cell[][]): string {
  const lines = [header, ...rows.map((row) => row.map(cellText))]
  const widths = header.map((_, column) =>
    lines.reduce((width, line) => Math.max(width, line[column].length), 0),
  )
  const numeric = header.map((_, column) => rows.some((row) => typeof row[column] === 'number'))
  const pad = (text: string, column: number): string =>
    numeric[column] ? text.padStart(widths[column]) : text.padEnd(widths[column])
  return lines.map((line) => line.map(pad).join('  ').trimEnd()).join('\n')
}

/** Joins the sections that have something to say. */
export function sections(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n')
}
