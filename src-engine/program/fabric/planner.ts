import type { Effects } from '../effects'
import { asKernelFault, kernelRuntime } from '../kernel-runtime'
import { bytesOf } from './buffers'
import { closedFormOf } from './closed-form'
import { FabricCosts } from './costs'
import { Exchange } from './exchange'
import type { CollectiveWork, CopyWork, HostProgram, Operation } from './host-program'
import { LinkTally } from './link-tally'
import { Plan } from './plan'
import { PlanWriter, type PlanTools } from './plan-writer'

interface PlannerOptions extends Partial<Pick<PlanTools, 'keepsMoves' | 'onProgress'>> {
  /** The name of a built-in algorithm, to use wherever a collective has one of that name. */
  substitute?: string
}

/** Plans each collective and copy once. An algorithm may ask what things cost, so plans depend on the effects. */
export class Planner {
  readonly costs: FabricCosts
  private readonly tools: PlanTools
  private readonly plans = new Map<CollectiveWork | CopyWork, Plan>()

  constructor(
    private readonly program: HostProgram,
    effects: Effects,
    private readonly options: PlannerOptions = {},
  ) {
    const { keepsMoves = false, onProgress } = options
    this.costs = new FabricCosts(program, effects)
    const tally = new LinkTally(program.topology.channels.length)
    const { routes } = program
    this.tools = { routes, costs: this.costs, tally, plainShapes: new Map(), keepsMoves, onProgress }
  }

  /** Undefined for an operation that moves no data. */
  planOf({ work, entries }: Operation): Plan | undefined {
    if (work.kind !== 'collective' && work.kind !== 'copy') return undefined
    let plan = this.plans.get(work)
    if (plan) return plan
    kernelRuntime.site = entries[0].site
    try {
      plan = work.kind === 'copy' ? this.planCopy(work) : this.planCollective(work)
    } catch (error) {
      throw asKernelFault(error)
    }
    plan.close(this.tools.tally.take(), closedFormOf(plan, this.costs.capacityPerNs))
    this.plans.set(work, plan)
    this.tools.onProgress?.()
    return plan
  }

  private planCollective(work: CollectiveWork): Plan {
    const writer = new PlanWriter(this.tools, work.ranks.length)
    const algorithm = work.builtIn?.[this.options.substitute ?? ''] ?? work.algorithm
    algorithm(new Exchange(work, writer))
    return writer.plan
  }

  private planCopy({ to, from = to }: CopyWork): Plan {
    const { topology } = this.program
    const hostSide = [from, to].find(({ allocation }) => allocation.side !== 'rank')?.allocation.side
    if (!hostSide && from.rank !== to.rank) {
      const writer = new PlanWriter(this.tools, 1)
      writer.write(from, to, [], undefined, false)
      return writer.plan
    }
    const channel = !hostSide
      ? topology.channelOf(to.rank, 'memory')
      : to.allocation.side === 'rank'
        ? topology.channelOf(to.rank, 'hostToRank')
        : topology.channelOf(from.rank, 'rankToHost')
    const weights = [hostSide === 'pageable' ? this.costs.pageableWeight : 1]
    const plan = new Plan()
    const flow = plan.add(
      { channels: [channel], weights, latencyNs: this.costs.latencyNs(channel) },
      bytesOf(to),
      [],
    )
    plan.moves.push({ flow, from, to, add: false })
    this.tools.tally.add(channel, from, bytesOf(to), 0)
    return plan
  }
}
