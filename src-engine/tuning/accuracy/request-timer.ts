import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import type { ProfileRequest } from '../../profiling/profile'
import { timeRequest, type Catalog, type Timing, type TimingOptions } from './time-request'

/** A capture holds hundreds of distinct operators, so each is sampled more thinly than a run of its own. */
const OPERATOR_BUDGETS = { budgetInstructions: 40_000, roomyBudgetInstructions: 300_000 }

export interface Timed {
  /** Its place in `requests`. */
  index: number
  timing?: Timing
  /** Why the kernel could not run. */
  refusal?: string
}

/** Times the requests of many operators, and each distinct one only once. */
export class RequestTimer {
  readonly requests: ProfileRequest[] = []
  private readonly known = new Map<string, Timed>()

  constructor(
    private readonly catalog: Catalog,
    private readonly options: TimingOptions = {},
  ) {}

  /** `fallback` serves a request that names no chip. */
  time(request: ProfileRequest, fallback: Chip): Timed {
    const key = JSON.stringify(request)
    let timed = this.known.get(key)
    if (timed) return timed
    this.known.set(key, (timed = { index: this.requests.push(request) - 1 }))
    const { catalog } = this
    const chip = request.chip ? catalog.chip(request.chip, request.overrides) : fallback
    try {
      timed.timing = timeRequest(catalog.kernel(request.kernel), chip, request, {
        ...OPERATOR_BUDGETS,
        ...this.options,
      })
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      timed.refusal = error.message
    }
    return timed
  }
}
