import { InputError } from '../../errors'
import { ChipCosts } from '../../program/costs'
import { stepsOf } from '../../program/kernel-runtime'
import type { QueuedProgram, Reference } from '../../program/program'
import { kernelDefiner } from '../common/define'
import { LoopReport } from '../common/loop-report'
import { Sequencer } from '../common/sequencer'
import { chipInfo, type SlicedMemory } from './layout'
import { Tpu } from './tpu'

export * from '../../program/kit'
export type { Dim4 } from '../common/shapes'
export { chipInfo, type LocalTensor } from './layout'
export type { Tpu } from './tpu'

/** How far back `add_dependency` can reach. */
const HELD_INSTRUCTIONS = 2048

export interface Launch {
  /** Fills the command buffer. */
  kernel(k: Tpu): void
  reference?: Reference
}

export const defineKernel = kernelDefiner(
  'bitmain',
  'gmem',
  (chip, tensors, launch: Launch): QueuedProgram => {
    if (typeof launch?.kernel !== 'function') throw new InputError('build must return a kernel function.')
    const info = chipInfo(chip)
    const lmem: SlicedMemory = {
      ...info,
      space: { name: 'lmem', bytes: info.npu_num * info.lmem_size, scope: 'core' },
    }
    const costs = new ChipCosts(chip)
    const report = new LoopReport('in serial mode every operation waits for the one before it')
    return {
      issueModel: 'queued',
      chip,
      tensors,
      reference: launch.reference,
      launchNs: chip.launchNs.plain,
      blocks: 1,
      cores: [{ name: 'core 0', kind: 'tpu', block: 0, startNs: 0 }],
      serialLoops: report.serialLoops,
      open: (_, options) =>
        new Sequencer(options, chip.cores.tpu.pipes, HELD_INSTRUCTIONS, (sequencer) =>
          stepsOf(launch.kernel, new Tpu(sequencer, lmem, costs, report)),
        ),
    }
  },
)
