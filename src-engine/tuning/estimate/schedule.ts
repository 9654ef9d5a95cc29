import { sum } from '../../arithmetic'
import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import { settingOf, type ProfileRequest } from '../../profiling/profile'
import type { TensorDeclaration } from '../../program/memory'
import type { StartState } from '../../program/start-state'
import type { Catalog } from '../accuracy/time-request'
import { traceBuffers, type Flow } from './dataflow'
import { modelsOf, type OperatorModel, type Plan, type PlanContext } from './model'
import { bytesOf, elementsOf, type Operator } from './operator'
import { Residency, type SizedTouch } from './residency'

export const CACHE_MODES = ['sequence', 'cold', 'warm'] as const
export type CacheMode = (typeof CACHE_MODES)[number]

export interface ScheduledTask {
  operator: Operator
  source?: PlanContext['source']
}

/** The simulation that stands for a task, or why there is none. */
export type Assignment =
  { request: ProfileRequest; reason?: undefined } | { request?: undefined; reason: string }

interface Planned extends Flow {
  assignment: Assignment
  /** Of the kernel; for a task with no model, its operands. */
  tensors: { name: string; bytes: number; role: TensorDeclaration['role'] }[]
}

const SCRATCH_BUFFER = -1

function firstPlan(models: OperatorModel[], { operator, source }: ScheduledTask, chip: Chip): Plan {
  const { type, inputs, outputs } = operator
  const sizes = [...inputs, ...outputs].flatMap(({ shape }) => shape)
  if (!sizes.every((size) => Number.isSafeInteger(size) && size >= 0))
    throw new InputError('Its shapes are not known.')
  const fitting = models.filter(({ types }) => types.test(type))
  if (fitting.length === 0) throw new InputError(`There is no model of this type for ${chip.id}.`)
  for (const model of fitting) {
    const plan = model.plan(operator, { chip, source })
    if (plan) return plan
  }
  throw new InputError(
    inputs.length === 0 ? 'The capture gives no shapes for it.' : 'Its model does not cover these shapes.',
  )
}

/** A task with no model still passes its tensors through the cache. */
function unmodelled({ inputs, outputs }: Operator, reason: string): Planned {
  const named = (operands: Operator['inputs'], prefix: string): NonNullable<Plan['reads']> =>
    Object.fromEntries(
      operands.flatMap((operand, at) =>
        bytesOf(operand) > 0 && elementsOf(operand) > 1 ? [[prefix + at, operand]] : [],
      ),
    )
  const [reads, writes] = [named(inputs, 'x'), named(outputs, 'y')]
  const tensors = Object.entries({ ...reads, ...writes }).map(([name, operand]) => ({
    name,
    bytes: bytesOf(operand),
    role: 'input' as const,
  }))
  return { assignment: { reason }, reads, writes, tensors }
}

function planAll(tasks: ScheduledTask[], chip: Chip, catalog: Catalog, onProgress?: () => void): Planned[] {
  const models = modelsOf(chip)
  const declared = new Map<string, Planned['tensors']>()
  return tasks.map((task) => {
    onProgress?.()
    try {
      const { request, ...flow } = firstPlan(models, task, chip)
      const key = JSON.stringify(request)
      if (!declared.has(key)) {
        const loaded = catalog.kernel(request.kernel)
        const target = request.chip ? catalog.chip(request.chip, request.overrides) : chip
        const { tensors } = loaded.guard(() => loaded.kernel.compile(settingOf(loaded, target, request)))
        declared.set(
          key,
          tensors.map(({ space: { name, bytes }, role }) => ({ name, bytes, role })),
        )
      }
      return { assignment: { request }, ...flow, tensors: declared.get(key)! }
    } catch (error) {
      if (error instanceof InputError) return unmodelled(task.operator, error.message)
      throw error
    }
  })
}

/** Gives each task its kernel, and the state in which the tasks before it leave the chip. It simulates nothing. */
export function schedule(
  tasks: ScheduledTask[],
  chip: Chip,
  mode: CacheMode,
  catalog: Catalog,
  onProgress?: () => void,
): Assignment[] {
  const planned = planAll(tasks, chip, catalog, onProgress)
  // A network that fits in the cache whole keeps its weights there, whichever layer they belong to.
  const fitsWhole =
    sum(planned.flatMap(({ tensors }) => tensors.map(({ bytes }) => bytes))) <= (chip.cache?.bytes ?? 0)
  const touchesByTask = traceBuffers(
    fitsWhole ? planned.map((plan) => ({ ...plan, weightsKey: JSON.stringify(plan.assignment) })) : planned,
  )
  const carried = new Residency(chip.cache?.bytes ?? 0)
  let latestKernels: string[] = []
  return planned.map(({ assignment, tensors }, task) => {
    onProgress?.()
    const touches = tensors.flatMap(({ name, bytes, role }, at): SizedTouch[] => {
      if (role === 'workspace') return [{ tensor: name, buffer: SCRATCH_BUFFER - at, writes: true, bytes }]
      return touchesByTask[task].filter(({ tensor }) => tensor === name).map((touch) => ({ ...touch, bytes }))
    })
    // A library picks its binary by shape as well as by type.
    const code = JSON.stringify(assignment)
    const residency = mode === 'sequence' ? carried : new Residency(chip.cache?.bytes ?? 0)
    if (mode === 'warm') residency.run(touches)
    const start: StartState = {
      cached: residency.before(touches),
      holdsCode: mode === 'warm' || (mode === 'sequence' && latestKernels.includes(code)),
    }
    residency.run(touches)
    latestKernels = [code, ...latestKernels.filter((other) => other !== code)].slice(
      0,
      chip.residentKernels ?? 0,
    )
    const { request } = assignment
    return request && !request.chip ? { request: { ...request, start } } : assignment
  })
}
