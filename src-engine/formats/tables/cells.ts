const MISSING = /^(#?N\/A|NA|NULL|None|nan)?$/i
const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i
const POINT_DECIMAL = /^[+-]?[\d,]*\d\.\d+(e[+-]?\d+)?$/i
const COMMA_DECIMAL = /^[+-]?[\d.\s]*\d,\d+(e[+-]?\d+)?$/i
const COMMA_GROUPED = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/
const POINT_GROUPED = /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/
/** A spreadsheet keeps it as text, so its point says nothing of the locale. */
const TIMESTAMP = /^\d{10}/

/** A cell's text, or nothing where it marks a missing value. */
export function cellText(cell = ''): string {
  return cell.length <= 4 && MISSING.test(cell) ? '' : cell
}

/** Reads the numbers of one table, in whichever way its locale writes them. */
export class NumberStyle {
  private readonly decimalComma: boolean
  private readonly pointGroups: boolean

  /** `1,234` and `1.234` could be either, so the cells that can be read in one way only decide. */
  constructor(cells: string[], delimiter: string) {
    const commas = cells.filter((cell) => COMMA_DECIMAL.test(cell))
    const points = cells.filter((cell) => POINT_DECIMAL.test(cell) && !TIMESTAMP.test(cell))
    const sureCommas = commas.filter((cell) => !COMMA_GROUPED.test(cell)).length
    const surePoints = points.filter((cell) => !POINT_GROUPED.test(cell)).length
    this.decimalComma =
      sureCommas > 0 || (delimiter !== ',' && surePoints === 0 && commas.length > points.length)
    this.pointGroups = this.decimalComma && sureCommas >= surePoints
  }

  /** With a decimal point and no grouping, or nothing if the cell is no number. */
  digits(cell = ''): string {
    if (!this.pointGroups && PLAIN_NUMBER.test(cell)) return cell
    if (!/[\d０-９]/.test(cell)) return ''
    let text = cell
      .normalize('NFKC')
      .replace(/^'|^="(.*)"$/, '$1')
      .replace('\u2212', '-')
      .replaceAll(/(?<=\d)[\s'’](?=\d{3})/g, '')
    if (this.pointGroups && POINT_GROUPED.test(text)) text = text.replaceAll('.', '')
    if (this.decimalComma) text = text.replace(',', '.')
    else if (COMMA_GROUPED.test(text)) text = text.replaceAll(',', '')
    if (text.endsWith('%')) text = `${text.slice(0, -1).trim()}e-2`
    return PLAIN_NUMBER.test(text) ? text : ''
  }

  /** NaN if the cell is no number. `title` tells whether the column is in per cent already. */
  value(cell?: string, title = ''): number {
    const digits = this.digits(title.includes('%') ? cell?.replace(/\s*%$/, '') : cell)
    return digits === '' ? NaN : Number(digits)
  }
}
