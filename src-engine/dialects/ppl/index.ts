import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import { ChipCosts } from '../../program/costs'
import { stepsOf } from '../../program/kernel-runtime'
import type { QueuedProgram, Reference } from '../../program/program'
import { wholeNumber } from '../ascend/core-base'
import { kernelDefiner } from '../common/define'
import { LoopReport } from '../common/loop-report'
import { Sequencer } from '../common/sequencer'
import { Core, type Target } from './core'
import { figuresOf } from './tensors'

export * from '../../program/kit'
export type { Dim4 } from '../common/shapes'
export type { Core } from './core'
export type { GlobalTensor, LocalTensor } from './tensors'

const HELD_INSTRUCTIONS = 128

export interface Launch {
  /** As `set_core_num`. Every core runs the same body. The default is 1. */
  cores?: number
  kernel(k: Core): void
  reference?: Reference
}

export const coresOf = (chip: Chip): number => chip.cores.tpu?.count ?? 0
export const lanesOf = (chip: Chip): number => figuresOf(chip).lanes

export const defineKernel = kernelDefiner(
  'sophgo',
  'GLOBAL',
  (chip, tensors, launch: Launch): QueuedProgram => {
    if (typeof launch?.kernel !== 'function') throw new InputError('build must return a kernel function.')
    const figures = figuresOf(chip)
    const { pipes, memories, startGapNs, count } = chip.cores.tpu
    const cores = wholeNumber(launch.cores ?? 1, `On ${chip.id}, the number of cores`, 1, count)
    const report = new LoopReport('the loop has no enable_pipeline()')
    const local = { name: 'LOCAL', bytes: memories.LOCAL.bytes, scope: 'core' } as const
    const target: Target = { figures, costs: new ChipCosts(chip), local, cores, report }
    return {
      issueModel: 'queued',
      chip,
      tensors,
      reference: launch.reference,
      launchNs: chip.launchNs.plain,
      blocks: cores,
      cores: Array.from({ length: cores }, (_, block) => ({
        name: `core ${block}`,
        kind: 'tpu',
        block,
        startNs: block * startGapNs,
      })),
      warnings: report.warnings,
      serialLoops: report.serialLoops,
      open: report.rehearsing(
        (index, options) =>
          new Sequencer(options, pipes, HELD_INSTRUCTIONS, (sequencer) =>
            stepsOf(launch.kernel, new Core(sequencer, target, index)),
          ),
      ),
    }
  },
)
