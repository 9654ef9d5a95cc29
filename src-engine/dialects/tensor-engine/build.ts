import { InputError } from '../../errors'
import {
  makeKernel,
  type Kernel,
  type KernelHeader,
  type KernelSetting,
  type ParamSpecs,
} from '../../program/kernel'
import { compileGraph } from './compile'
import { checkTensor, nodesUnder, type TeTensor } from './graph'

/** TensorEngine was made for the 310, so that is the default. */
const CHIPS = ['310', '310p3', '910a', '910b1', '910b2', '910b2c', '910b3', '910b4'].map(
  (model) => `ascend-${model}`,
)

/** A kernel as it stands, so a file may export it directly. */
export interface Schedule extends Kernel {
  outputs: TeTensor[]
}

export interface BuildConfig {
  name?: string
  /** Every input and output. */
  tensor_list: TeTensor[]
  /** Accepted and ignored: the timeline shows the lowered program, and there is nothing else to build. */
  print_ir?: boolean
  need_build?: boolean
}

export interface TensorEngineKernel<Specs extends ParamSpecs, Variant extends string> extends KernelHeader<
  Specs,
  Variant
> {
  build(setting: KernelSetting<Specs, Variant>): Schedule
}

/** Fuses, tiles and double-buffers a graph, and spreads it over the cores of whichever chip it is run on. */
export function auto_schedule(outs: TeTensor | TeTensor[]): Schedule {
  const outputs = [outs].flat().map((output) => checkTensor('auto_schedule', output))
  if (outputs.length === 0) throw new InputError('auto_schedule needs at least one output.')
  return { ...makeKernel('ascend', { chips: CHIPS }, ({ chip }) => compileGraph(chip, outputs)), outputs }
}

function checkSchedule(what: string, schedule: Schedule): Schedule {
  if (Array.isArray(schedule?.outputs)) return schedule
  throw new InputError(`${what} the result of auto_schedule.`)
}

export function cce_build_code(schedule: Schedule, config: BuildConfig): Schedule {
  const { outputs } = checkSchedule('cce_build_code needs', schedule)
  if (!Array.isArray(config?.tensor_list))
    throw new InputError('cce_build_code needs a tensor_list of all inputs and outputs.')
  for (const node of nodesUnder(outputs)) {
    if (config.tensor_list.includes(node)) continue
    if (node.operation.kind === 'placeholder')
      throw new InputError(
        `Placeholder ${node.operation.name} has no buffer, because it is not in tensor_list.`,
      )
    if (outputs.includes(node))
      throw new InputError(`Output ${outputs.indexOf(node) + 1} is not in tensor_list.`)
  }
  return { ...schedule, description: config.name ?? 'cce_op' }
}

/** For an operator with parameters or variants. */
export function defineKernel<Specs extends ParamSpecs, Variant extends string = 'default'>(
  kernel: TensorEngineKernel<Specs, Variant>,
): Kernel {
  return makeKernel('ascend', { chips: CHIPS, ...kernel }, (setting) =>
    compileGraph(setting.chip, checkSchedule('build must return', kernel.build(setting)).outputs),
  )
}
