import type { ExactTime } from '../exact-time'
import type { ImportLog } from '../import-log'

const EPOCH_US = 1e14
/** Below this, a number in exponent form still has room for all its digits. */
const LONG_CLOCK_US = 1e9
/** What is left of an epoch time in a double, and in a spreadsheet's 15 digits. */
const STEP_US = { double: 0.25, spreadsheet: 10 }
/** How many starts must all end in a zero before chance is ruled out, without and with decimals written. */
const ROWS_TO_BE_SURE = { whole: 3, decimal: 12 }

/** Tells from the start times of a whole table whether digits were lost on the way. */
export class StartPrecision {
  private rows = 0
  private decimals = 0
  private sawExponent = false
  /** The largest power of ten that divides every start, or less than 1. */
  private commonStepUs = Infinity

  see(digits: string, { us, ps }: ExactTime): void {
    const hasExponent = /e/i.test(digits)
    if (us < (hasExponent ? LONG_CLOCK_US : EPOCH_US)) return
    this.rows++
    this.sawExponent ||= hasExponent
    if (!hasExponent && digits.includes('.'))
      this.decimals = Math.max(this.decimals, digits.length - digits.indexOf('.') - 1)
    let stepUs = ps > 0 ? STEP_US.double : 1
    while (ps === 0 && stepUs < this.commonStepUs && us % (stepUs * 10) === 0) stepUs *= 10
    this.commonStepUs = Math.min(this.commonStepUs, stepUs)
  }

  /** Logs any loss, and returns how far a start may be from the truth, in nanoseconds. */
  report(path: string, log: ImportLog): number {
    const { rows, decimals, sawExponent, commonStepUs } = this
    const wasCut =
      commonStepUs >= STEP_US.spreadsheet && rows >= ROWS_TO_BE_SURE[decimals > 0 ? 'decimal' : 'whole']
    if (rows === 0 || (decimals > 2 && !wasCut && !sawExponent)) return 0
    const stepUs = sawExponent ? commonStepUs : Math.min(commonStepUs, wasCut ? STEP_US.spreadsheet : 1)
    // Early versions of the profiler wrote doubles themselves, which is no repair of ours.
    if (sawExponent || wasCut) log.repair('timestamp-digits-lost', rows)
    log.warn(`The start timestamps in ${path} have lost digits: their precision is ${stepUs} us.`)
    return stepUs * 1000
  }
}
