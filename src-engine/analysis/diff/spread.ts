import { sum } from '../../arithmetic'
import type { Both } from './keys'
import { NEGLIGIBLE_US, type DiffRow } from './rows'

type Spread = Pick<DiffRow, 'spreadUs' | 'exceedsSpread'>

/** Student's t at 95%, two-sided, for 1 to 10 degrees of freedom. */
const T_95 = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228]

const criticalT = (freedom: number): number => T_95[freedom - 1] ?? 1.96 + 2.6 / freedom
const mean = (values: number[]): number => sum(values) / values.length

function squaredDeviations(values: number[]): number {
  const centre = mean(values)
  return sum(values.map((value) => (value - centre) ** 2))
}

/** A change exceeds the spread when the mean call moves by more, and by more than chance would with so few calls. */
function judge(changeUs: number, variance: number, calls: number, freedom: number): Spread {
  if (freedom < 1) return {}
  const spreadUs = Math.sqrt(variance)
  const chance = criticalT(freedom) * Math.sqrt(2 / calls)
  return { spreadUs, exceedsSpread: Math.abs(changeUs) > spreadUs * Math.max(1, chance) + NEGLIGIBLE_US }
}

/** For calls that do the same work: the pooled standard deviation of one call. */
export function spreadOfRepeats([baselineUs, us]: Both<number[]>): Spread {
  const freedom = 2 * (us.length - 1)
  const variance = (squaredDeviations(baselineUs) + squaredDeviations(us)) / freedom
  return judge(mean(us) - mean(baselineUs), variance, us.length, freedom)
}

/** Calls of unknown shape may differ in size, so their spread is taken from the change of each against its partner. */
export function spreadOfPairs([baselineUs, us]: Both<number[]>): Spread {
  const changesUs = us.map((one, call) => one - baselineUs[call])
  const freedom = us.length - 1
  return judge(mean(changesUs), squaredDeviations(changesUs) / freedom / 2, us.length, freedom)
}
