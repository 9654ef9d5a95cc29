import type { ChannelIndex } from '../../chips/fabric/topology'
import type { KernelWork, Operation } from '../../program/fabric/host-program'
import type { JobModel } from '../../program/fabric/job-model'
import { Dependencies } from '../../program/fabric/order'
import type { Schedule } from '../../program/fabric/schedule'
import { EventQueue, Timer } from '../event-queue'
import { CorePool } from './core-pool'
import { Network, type Flow } from './network'
import { Traffic } from './traffic'

export interface JobObserver {
  onLoad?(channel: ChannelIndex, timeNs: number, perNs: number): void
  onSent(operation: Operation, flow: Flow, bytes: number, timeNs: number): void
}

class Alarm extends Timer {
  constructor(readonly fire: () => void) {
    super()
  }
}

/** Runs each operation as soon as those before it have ended. */
export class JobRunner {
  private readonly events = new EventQueue()
  private readonly network: Network
  private readonly dependencies: Dependencies
  private readonly pools: CorePool[] = []
  private freeingKernel?: Operation

  constructor(
    private readonly model: JobModel,
    private readonly schedule: Schedule,
    private readonly observer: JobObserver,
  ) {
    this.network = new Network(this.events, model.planner.costs.capacityPerNs, observer.onLoad)
    this.dependencies = new Dependencies(model.program.operations)
  }

  run(): void {
    for (const operation of this.dependencies.roots) this.start(operation)
    this.events.run()
    this.dependencies.refuseCycle()
  }

  private after(ns: number, fire: () => void): void {
    this.events.schedule(new Alarm(fire), this.events.nowNs + ns)
  }

  private start(operation: Operation): void {
    const { events, network, model, observer } = this
    if (operation.work.kind === 'kernel') return this.launch(operation, operation.work)
    this.schedule.start(operation, events.nowNs)
    const plan = model.planner.planOf(operation)
    const onDone = (): void => this.end(operation)
    const onSent = (flow: Flow, bytes: number): void => observer.onSent(operation, flow, bytes, events.nowNs)
    this.after(
      model.planner.costs.fixedNs(operation.work),
      plan ? () => new Traffic(plan, { events, network, onSent, onDone }).start() : onDone,
    )
  }

  private launch(operation: Operation, { program }: KernelWork): void {
    const { rank, priority } = operation.entries[0].lane
    const { ns, cores } = this.model.timeKernel(program)
    const pool = (this.pools[rank] ??= new CorePool(program.chip))
    pool.request(cores, priority, () => {
      this.schedule.start(operation, this.events.nowNs)
      if (this.freeingKernel) this.schedule.freedBy.set(operation, this.freeingKernel)
      this.after(ns, () => {
        this.freeingKernel = operation
        pool.release(cores)
        this.freeingKernel = undefined
        this.end(operation)
      })
    })
  }

  private end(operation: Operation): void {
    this.schedule.endNs[operation.index] = this.events.nowNs
    for (const next of this.dependencies.release(operation)) this.start(next)
  }
}
