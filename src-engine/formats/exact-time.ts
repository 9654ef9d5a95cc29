/** A time too long for one double: whole microseconds, and the picoseconds after them. */
export interface ExactTime {
  us: number
  ps: number
}

const PS_PER_US = 1e6
const PS_DIGITS = 6
const MAX_EXPONENT = 40
const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i

/** Reads microseconds from their digits. `unitExponent` is 3 for milliseconds and -3 for nanoseconds. */
export function parseExactTime(text: string, unitExponent = 0): ExactTime | undefined {
  const [, sign, whole = '', fraction = '', exponent = '0'] = DECIMAL.exec(text.trim()) ?? []
  const point = whole.length + Number(exponent) + unitExponent
  if (whole + fraction === '' || point > MAX_EXPONENT) return undefined
  if (point < -MAX_EXPONENT) return { us: 0, ps: 0 }
  const wholeDigits = Math.max(0, point)
  const digits = ('0'.repeat(wholeDigits - point) + whole + fraction).padEnd(wholeDigits + PS_DIGITS + 1, '0')
  const us = Number(digits.slice(0, wholeDigits))
  const ps = Math.round(Number(digits.slice(wholeDigits, wholeDigits + PS_DIGITS + 1)) / 10)
  if (sign !== '-' || us + ps === 0) return { us, ps }
  return ps === 0 ? { us: -us, ps } : { us: -us - 1, ps: PS_PER_US - ps }
}

export function exactTimeOfNs(ns: bigint): ExactTime {
  const belowUs = ((ns % 1000n) + 1000n) % 1000n
  return { us: Number((ns - belowUs) / 1000n), ps: Number(belowUs) * 1000 }
}

export function wholeNsOf({ us, ps }: ExactTime): bigint {
  return BigInt(us) * 1000n + BigInt(Math.round(ps / 1000))
}

/** Microseconds with three decimals. */
export function usText(ns: bigint): string {
  const digits = String(ns < 0n ? -ns : ns).padStart(4, '0')
  return `${ns < 0n ? '-' : ''}${digits.slice(0, -3)}.${digits.slice(-3)}`
}

export function nsBetween(origin: ExactTime, us: number, ps: number): number {
  return (us - origin.us) * 1000 + (ps - origin.ps) / 1000
}
