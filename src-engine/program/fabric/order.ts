import { Deadlock, type StuckPipe } from '../deadlock'
import { predecessorsOf, type Entry, type HostProgram, type Operation } from './host-program'

/** Who waits for whom. `release` counts an operation as done, and returns those that can now start. */
export class Dependencies {
  readonly roots: Operation[]
  private readonly waiting: number[]
  private readonly successors: Operation[][]

  constructor(private readonly operations: Operation[]) {
    this.successors = operations.map(() => [])
    this.waiting = operations.map((operation) => {
      const predecessors = predecessorsOf(operation)
      for (const { index } of predecessors) this.successors[index].push(operation)
      return predecessors.length
    })
    this.roots = operations.filter(({ index }) => this.waiting[index] === 0)
  }

  release({ index }: Operation): Operation[] {
    return this.successors[index].filter((successor) => --this.waiting[successor.index] === 0)
  }

  /** Call it when nothing more can be released. */
  refuseCycle(): void {
    const isStuck = ({ index }: Operation): boolean => this.waiting[index] > 0
    const path = new Map<Operation, Link>()
    let operation = this.operations.find(isStuck)
    if (!operation) return
    while (!path.has(operation)) {
      const blockers: Link[] = operation.entries.flatMap((entry) =>
        [...entry.after, ...entry.awaited]
          .filter(isStuck)
          .map((blocker) => ({ operation: operation!, entry, blocker })),
      )
      path.set(operation, blockers[0])
      operation = blockers[0].blocker
    }
    const cycle = [...path.values()].slice([...path.keys()].indexOf(operation))
    throw new Deadlock(describeCycle(cycle))
  }
}

interface Link {
  operation: Operation
  /** The entry that cannot start. */
  entry: Entry
  blocker: Operation
}

/** Work that only stands in line behind a wait is left out. */
function describeCycle(cycle: Link[]): StuckPipe[] {
  const waits = cycle.flatMap(({ operation, entry, blocker }, step): StuckPipe[] => {
    const stuckIn = ({ lane, site }: Entry, waitsFor: string): StuckPipe[] => [
      { core: `rank ${lane.rank}`, pipe: `${lane.name} of rank ${lane.rank}`, waitsFor, site },
    ]
    if (entry.awaited.includes(blocker)) {
      const { lane } = cycle[(step + 1) % cycle.length].entry
      return stuckIn(entry, `${blocker.name} from ${lane.name} of rank ${lane.rank}`)
    }
    const { lane } = cycle.at(step - 1)!.entry
    const joined = operation.entries.find((other) => other.lane.rank === lane.rank)
    if (operation.work.kind !== 'collective' || !joined || joined === entry) return []
    return stuckIn(joined, `${entry.lane.name} of rank ${entry.lane.rank} to join ${operation.name}`)
  })
  waits.at(-1)!.waitsFor += ', which closes the cycle'
  return waits
}

/** Every operation after those that it waits for. A wait that can never end is refused with its cycle. */
export function inDependencyOrder({ operations }: HostProgram): Operation[] {
  const dependencies = new Dependencies(operations)
  const order = [...dependencies.roots]
  for (const operation of order) for (const next of dependencies.release(operation)) order.push(next)
  dependencies.refuseCycle()
  return order
}
