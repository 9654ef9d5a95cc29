import type { JumpingClock } from './jumping-clock'

const SAME_VALUE = 1e-9

/** A rate over time, starting at 0. It keeps only changes, and drops to 0 for good once it has too many. */
export class StepFunction {
  isCut = false
  private readonly timeNs: number[] = []
  private readonly values: number[] = []

  constructor(private readonly maxPoints: number) {}

  add(timeNs: number, value: number): void {
    if (this.isCut) return
    const { values } = this
    let count = values.length
    if (count > 0 && this.timeNs[count - 1] === timeNs) {
      this.timeNs.pop()
      values.pop()
      count--
    }
    if (Math.abs((count > 0 ? values[count - 1] : 0) - value) < SAME_VALUE) return
    this.isCut = count === this.maxPoints
    this.timeNs.push(timeNs)
    values.push(this.isCut ? 0 : value)
  }

  /** Each skipped stretch shows the mean of the simulated one before it. */
  inRealTime({ jumps }: JumpingClock): { timeNs: number[]; values: number[] } {
    if (jumps.length === 0) return { timeNs: this.timeNs, values: this.values }
    const real = { timeNs: [] as number[], values: [] as number[] }
    let offsetNs = 0
    let jump = 0
    let [sinceNs, untilNs, area, value] = [0, 0, 0, 0]
    for (const [point, timeNs] of this.timeNs.entries()) {
      for (; jump < jumps.length && jumps[jump].atNs <= timeNs; jump++) {
        const { atNs, jumpNs } = jumps[jump]
        if (jumpNs > 0 && atNs > sinceNs) {
          real.timeNs.push(atNs + offsetNs, atNs + offsetNs + jumpNs)
          real.values.push((area + value * (atNs - untilNs)) / (atNs - sinceNs), value)
          sinceNs = untilNs = atNs
          area = 0
        }
        offsetNs += jumpNs
      }
      area += value * (timeNs - untilNs)
      untilNs = timeNs
      value = this.values[point]
      real.timeNs.push(timeNs + offsetNs)
      real.values.push(value)
    }
    return real
  }
}
