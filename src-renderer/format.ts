import { regionalLocale } from './i18n'

/** JSON carries NaN as null, so every formatter takes a missing value and shows a dash. */
type Maybe = number | null | undefined
type Units = [name: string, size: number][]

const MISSING = '–'
const TIME_UNITS: Units = [
  ['ns', 1],
  ['µs', 1e3],
  ['ms', 1e6],
  ['s', 1e9],
]
const BYTE_UNITS: Units = ['B', 'KiB', 'MiB', 'GiB', 'TiB'].map((name, power) => [name, 1024 ** power])

const isKnown = (value: Maybe): value is number => Number.isFinite(value)
const numberFormats: Intl.NumberFormat[] = []

function withDecimals(value: number, decimals: number): string {
  numberFormats[decimals] ??= new Intl.NumberFormat('en-US', {
    maximumFractionDigits: decimals,
    signDisplay: 'negative',
  })
  return numberFormats[decimals].format(value)
}

const decimalsToShow = (step: number): number => Math.min(12, Math.max(0, -Math.floor(Math.log10(step))))

function unitFor(value: number, units: Units): Units[number] {
  return units.findLast(([, size]) => Math.abs(value) >= size) ?? units[0]
}

function scaled(value: Maybe, units: Units): string {
  if (!isKnown(value)) return MISSING
  const [name, size] = unitFor(value, units)
  return `${formatNumber(value / size)} ${name}`
}

/** Keeps every whole digit, and decimals up to `digits` significant ones. */
export function formatNumber(value: Maybe, digits = 4): string {
  return isKnown(value) ? withDecimals(value, decimalsToShow(Math.abs(value) / 10 ** (digits - 1))) : MISSING
}

export const formatNs = (ns: Maybe): string => scaled(ns, TIME_UNITS)

export const formatUs = (us: Maybe): string => formatNs(isKnown(us) ? us * 1e3 : us)

/** A time with enough decimals to tell it from one `stepNs` away, in the unit that suits `scaleNs`. */
export function formatInstant(ns: number, stepNs = 1, scaleNs = ns): string {
  const [name, size] = unitFor(scaleNs, TIME_UNITS)
  return `${withDecimals(ns / size, decimalsToShow(stepNs / size))} ${name}`
}

export const formatBytes = (bytes: Maybe): string => scaled(bytes, BYTE_UNITS)

/** With a decimal prefix: `formatQuantity(1.6e12, 'B/s')` is "1.6 TB/s". */
export function formatQuantity(value: Maybe, unit: string): string {
  return scaled(
    value,
    ['', 'k', 'M', 'G', 'T', 'P'].map((prefix, power) => [prefix + unit, 1000 ** power]),
  )
}

export const formatPercent = (fraction: Maybe): string =>
  isKnown(fraction) ? `${withDecimals(fraction * 100, 1)}%` : MISSING

/** A change, with its sign: `formatChange(2, formatUs)` is "+2 µs". */
export function formatChange(change: Maybe, format: (value: Maybe) => string = formatNumber): string {
  return `${isKnown(change) && change > 0 ? '+' : ''}${format(change)}`
}

export const formatDate = (time: string | number): string =>
  new Date(time).toLocaleString(regionalLocale(), {
    dateStyle: 'short',
    timeStyle: 'short',
    hourCycle: 'h23',
  })
