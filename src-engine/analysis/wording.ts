/** Numbers inside the sentences of an analysis. */
const rounded = (value: number): string => String(Number(value.toPrecision(3)))

export const percent = (fraction: number): string => `${Number((fraction * 100).toFixed(1))}%`

export const countText = (count: number): string => Math.round(count).toLocaleString('en-US')

export const timeText = (ns: number): string =>
  ns < 1e3 ? `${rounded(ns)} ns` : ns < 1e6 ? `${rounded(ns / 1e3)} µs` : `${rounded(ns / 1e6)} ms`

export function bytesText(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB']
  const power = Math.max(
    0,
    units.findLastIndex((_, at) => bytes >= 1024 ** at),
  )
  return `${rounded(bytes / 1024 ** power)} ${units[power]}`
}
