import { InputError } from '../../errors'
import type { HostProgram, KernelWork } from '../../program/fabric/host-program'
import { inDependencyOrder } from '../../program/fabric/order'
import type { Plan } from '../../program/fabric/plan'
import { Planner } from '../../program/fabric/planner'
import type { Effects } from '../../program/effects'
import type { Program } from '../../program/program'
import type { OutputCheck } from '../check'
import { ValueStore } from '../value-store'
import { expectDelivery, noteMismatch } from './delivery'
import { RankMemory } from './rank-memory'

export type KernelExecutor = (kernel: Program, store: ValueStore) => void

const emptyCheck = (tensor: string): OutputCheck => ({
  tensor,
  passed: true,
  elements: 0,
  mismatches: 0,
  maxAbsoluteError: 0,
  tolerance: { relative: 0, absolute: 0 },
})

/** Each write reads as early as its `after` allows, so a missing one shows as wrong data. */
function move({ moves, wave }: Plan, memory: RankMemory, onProgress?: () => void): void {
  const waves = Map.groupBy(moves, ({ flow }) => wave.values[flow])
  for (const [, together] of [...waves].sort(([a], [b]) => a - b)) {
    const payloads = together.map(({ from, add }) => (add ? memory.read(from) : memory.bytes(from).slice()))
    for (const [nth, { to, add }] of together.entries()) {
      const held = add && memory.read(to)
      if (held) memory.write(to, (index) => held[index] + payloads[nth][index])
      else memory.bytes(to).set(payloads[nth])
    }
    onProgress?.()
  }
}

function launch({ program, args }: KernelWork, memory: RankMemory, execute: KernelExecutor): void {
  const bound = program.tensors.filter(({ space }) => Object.hasOwn(args, space.name))
  if (bound.length === 0) return
  const store = new ValueStore()
  const chip = store.coreMemory(0)
  for (const { space } of bound) chip.bytes(space).set(memory.bytes(args[space.name]))
  execute(program, store)
  for (const { space, role } of bound)
    if (role !== 'input') memory.bytes(args[space.name]).set(chip.bytes(space))
}

/** Runs a job on real payloads, and holds each collective against its definition. */
export function executeJob(
  program: HostProgram,
  store: ValueStore,
  effects: Effects,
  executeKernel: KernelExecutor,
  onProgress?: () => void,
): OutputCheck[] {
  const planner = new Planner(program, effects, { keepsMoves: true, onProgress })
  const memory = new RankMemory(program, store)
  const checks = new Map<string, OutputCheck>()
  const checkOf = (name: string): OutputCheck =>
    checks.get(name) ?? checks.set(name, emptyCheck(name)).get(name)!
  for (const operation of inDependencyOrder(program)) {
    const { name, work } = operation
    if (work.kind === 'kernel') launch(work, memory, executeKernel)
    else if (work.kind === 'copy' && !work.from) memory.write(work.to, () => work.value!)
    else if (work.kind === 'copy') move(planner.planOf(operation)!, memory)
    if (work.kind !== 'collective') continue
    const plan = planner.planOf(operation)!
    const delivery = expectDelivery(work, memory, onProgress)
    move(plan, memory, onProgress)
    const values = delivery && checkOf(`${name}: values`)
    const once = checkOf(`${name}: exactly once`)
    if (values) delivery(plan.moves, values, once)
    else once.elements += plan.moves.length
    if (plan.misdeliveries > 0)
      noteMismatch(once, 0, 'none', `${plan.misdeliveries} ranks missed or reached twice`)
  }
  if (checks.size === 0 && !program.tensors.some(({ role }) => role === 'output'))
    throw new InputError('This job has no collective and no reference, so its values cannot be checked.')
  return [...checks.values()]
}
