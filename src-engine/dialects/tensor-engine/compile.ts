import { ceilDiv } from '../../arithmetic'
import { cycleNsOf, type Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import { isFloat } from '../../program/dtypes'
import { kernelRuntime } from '../../program/kernel-runtime'
import type { Program } from '../../program/program'
import { GlobalMemory, type Tensor } from '../../program/tensors'
import { cubeCores, isCoupled, vectorCores, type Core } from '../ascend'
import { compileLaunch } from '../ascend/launch'
import { kindOf, type Role } from '../ascend/target'
import { nodesUnder, sizeOf, type TeTensor } from './graph'
import { evaluate } from './reference'
import { Scheduler, type ScheduledStage } from './scheduler'

function declareInputs(gm: GlobalMemory, nodes: TeTensor[]): Map<TeTensor, Tensor> {
  const hasLogarithm = nodes.some(
    ({ operation }) => operation.kind === 'elementwise' && operation.rule.name === 'vlog',
  )
  const inputs = new Map<TeTensor, Tensor>()
  for (const node of nodes) {
    const { operation, dtype, shape } = node
    if (operation.kind !== 'placeholder') continue
    kernelRuntime.site = node.site
    const positive = (_: number, random: () => number): number =>
      isFloat(dtype) ? 1 - random() : 1 + 49 * random()
    const fill = operation.fill ?? (hasLogarithm ? positive : undefined)
    inputs.set(node, gm.input(operation.name, dtype, sizeOf(shape), { fill }))
  }
  return inputs
}

/** What a core does. It takes part in the stages of `units`, and waits through the others. */
function bodyOf(chip: Chip, stages: ScheduledStage[], units: Role[]): (k: Core) => void {
  const { startGapNs } = chip.cores[kindOf(chip, units[0])]
  return kernelRuntime.pausable(function* (core) {
    const k = core as Core
    const cores = k.GetBlockNum() * k.GetSubBlockNum()
    for (const [index, stage] of stages.entries()) {
      kernelRuntime.site = stage.site
      if (index > 0) {
        k.ResetBuffers()
        k.SyncAll()
      }
      if (stage.startsOperator)
        k.Nop(Math.round((chip.launchNs.plain + k.GetBlockIdx() * startGapNs) / cycleNsOf(chip)))
      if (!units.includes(stage.unit) || k.GetBlockIdx() >= stage.items) continue
      const run = stage.open(k)
      for (const turn of k.range(ceilDiv(stage.items - k.GetBlockIdx(), cores)))
        yield* run(turn * cores + k.GetBlockIdx())
    }
  })
}

export function compileGraph(chip: Chip, outputs: TeTensor[]): Program {
  const gm = new GlobalMemory(chip)
  const nodes = nodesUnder(outputs)
  const inputs = declareInputs(gm, nodes)
  const names = outputs.map((_, at) => (outputs.length === 1 ? 'result' : `result ${at + 1}`))
  const results = new Map(
    outputs.map((node, at) => [node, gm.output(names[at], node.dtype, sizeOf(node.shape))]),
  )
  if (results.size < outputs.length) throw new InputError('auto_schedule was given one output twice.')
  const { stages } = new Scheduler(chip, gm, inputs, results)

  const isMixed = !isCoupled(chip) && stages.some(({ unit }) => unit === 'cube')
  const items = Math.max(...stages.map((stage) => stage.items))
  const program = compileLaunch(chip, gm.declarations, {
    blockDim: Math.min(items, isMixed ? cubeCores(chip) : vectorCores(chip)),
    cube: isMixed ? bodyOf(chip, stages, ['cube']) : undefined,
    vector: bodyOf(chip, stages, isMixed ? ['vector'] : ['vector', 'cube']),
    reference: (values) =>
      Object.fromEntries(evaluate(outputs, values).map((result, at) => [names[at], result])),
  })
  const warnings = nodes.flatMap(
    ({ operation }) => (operation.kind === 'elementwise' && operation.warning) || [],
  )
  return { ...program, warnings: [...new Set(warnings)] }
}
