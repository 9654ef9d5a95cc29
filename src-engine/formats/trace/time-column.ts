import { Column } from '../../run/columns'
import { nsBetween, type ExactTime } from '../exact-time'

/** Times past 1973 as Unix microseconds. No uptime or relative clock gets this far. */
const EPOCH_US = 1e14
/** A 0 is stray on other clocks too, if the rest starts hours later and is short beside that gap. */
const LONE_ZERO = { gapUs: 1e10, spans: 100 }
/** On a clock that has run this long, digits below a nanosecond are a double's noise. */
const WHOLE_NS_FROM_US = 1e9

/** Where a run's time starts, and which of its times can be believed. */
export interface Clock {
  origin: ExactTime
  wholeNs: boolean
  isStray(us: number): boolean
}

/** Times that stay exact until the origin is known. */
export class TimeColumn {
  private readonly ps = new Column(Uint32Array)

  /** `values` holds whole microseconds, and after `rebase` nanoseconds from the origin. */
  constructor(readonly values = new Column(Float64Array)) {}

  /** The caller has appended the whole microseconds itself. */
  pushFraction(time: ExactTime): void {
    this.ps.push(time.ps)
  }

  push(time: ExactTime): void {
    this.values.push(time.us)
    this.ps.push(time.ps)
  }

  /** The clock whose origin is the earliest of the times that `counts` and that is not stray. */
  findClock(counts: (index: number) => boolean = () => true): Clock | undefined {
    const [us, ps] = [this.values.view(), this.ps.values]
    const isStray = strayTest(us)
    let first = -1
    for (let i = 0; i < us.length; i++) {
      const isEarlier =
        first < 0 ? !Number.isNaN(us[i]) : us[i] < us[first] || (us[i] === us[first] && ps[i] < ps[first])
      if (isEarlier && !isStray(us[i]) && counts(i)) first = i
    }
    if (first < 0) return undefined
    const wholeNs = us[first] >= WHOLE_NS_FROM_US
    return { origin: { us: us[first], ps: wholeNs ? roundPs(ps[first]) : ps[first] }, wholeNs, isStray }
  }

  rebase({ origin, wholeNs }: Clock): Float64Array {
    const [values, ps] = [this.values.view(), this.ps.values]
    for (let i = 0; i < values.length; i++)
      values[i] = nsBetween(origin, values[i], wholeNs ? roundPs(ps[i]) : ps[i])
    return values
  }
}

const roundPs = (ps: number): number => Math.round(ps / 1000) * 1000

/** Where epoch times and others are mixed, the rarer kind is stray. A 0 has no vote. */
function strayTest(us: Float64Array): (us: number) => boolean {
  let [epochs, others, low, high] = [0, 0, Infinity, -Infinity]
  for (let i = 0; i < us.length; i++) {
    if (!us[i]) continue
    if (Math.abs(us[i]) >= EPOCH_US) epochs++
    else {
      others++
      low = Math.min(low, us[i])
      high = Math.max(high, us[i])
    }
  }
  if (epochs > 0 && epochs >= others) return (time) => Math.abs(time) < EPOCH_US
  const zeroIsStray = others > 0 && low > Math.max(LONE_ZERO.gapUs, LONE_ZERO.spans * (high - low))
  return (time) => Math.abs(time) >= EPOCH_US || (zeroIsStray && time === 0)
}
