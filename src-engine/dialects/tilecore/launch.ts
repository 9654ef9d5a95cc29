import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import { Emitter } from '../../program/emitter'
import { stepsOf } from '../../program/kernel-runtime'
import type { TensorDeclaration } from '../../program/memory'
import type { Reference } from '../../program/program'
import { blockNameOf, type ScoreboardProgram } from '../../program/scoreboard/program'
import { Core } from './core'
import { PE, peCount, Target } from './target'
import { wholeNumber } from './tiles'

export interface Launch {
  /** How many PEs of the cluster run. The default is 1. */
  pes?: number
  /** What the first RISC-V core of each PE runs, and what the second runs beside it. */
  main(k: Core): void
  second?(k: Core): void
  reference?: Reference
}

export function compileLaunch(chip: Chip, tensors: TensorDeclaration[], launch: Launch): ScoreboardProgram {
  if (typeof launch?.main !== 'function') throw new InputError('build must return a main body.')
  const bodies = launch.second ? [launch.main, launch.second] : [launch.main]
  const target = new Target(chip, bodies.length)
  const { issueCores, operandReadCycles, load, copy } = target.figures
  if (bodies.length > issueCores) throw new InputError(`A PE of ${chip.id} has no second core.`)
  const blocks = wholeNumber(launch.pes ?? 1, `On ${chip.id}, the number of PEs`, 1, peCount(chip))
  const cores = Array.from({ length: blocks * bodies.length }, (_, index) => {
    const block = Math.floor(index / bodies.length)
    const name = blockNameOf(block) + (launch.second ? ` core ${index % bodies.length}` : '')
    return { name, kind: PE, block, startNs: 0 }
  })
  return {
    issueModel: 'scoreboard',
    chip,
    tensors,
    reference: launch.reference,
    launchNs: chip.launchNs.plain,
    blocks,
    cores,
    figures: {
      registers: target.registerCount,
      localBytes: target.l2b.bytes,
      loadTags: load.tags,
      reloadCycles: operandReadCycles + load.issueCycles,
      copyRequestBytes: copy.requestBytes,
      copiesOutstanding: copy.outstanding,
    },
    open: (index, options) =>
      new Emitter(options, (emitter) =>
        stepsOf(bodies[index % bodies.length], new Core(emitter, target, cores[index].block)),
      ),
  }
}
