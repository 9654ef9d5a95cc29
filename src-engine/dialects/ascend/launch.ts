import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import { Emitter } from '../../program/emitter'
import { stepsOf } from '../../program/kernel-runtime'
import type { Space, TensorDeclaration } from '../../program/memory'
import type { CoreSpec, QueuedProgram, Reference } from '../../program/program'
import type { Sampling } from '../../program/sampling'
import { wholeNumber, type Placement } from './core-base'
import { LibraryCalls } from './library-calls'
import { isCoupled, kindOf, Target, type Role } from './target'

/** One core, as a kernel sees it. */
export class Core extends LibraryCalls {}

export interface Launch {
  /** How many blocks run. A block is one core, or in a mixed kernel a cube core with its vector cores. */
  blockDim: number
  /** A coupled core runs either body with all of its pipes. Only decoupled cores can run both at once. */
  cube?(k: Core): void
  vector?(k: Core): void
  /** In a mixed kernel; by default all that a cube core has. */
  vectorsPerBlock?: number
  /** For loops that settle at once and cost much to simulate: a sampled run takes about this many iterations of each. */
  sampledIterations?: number
  reference?: Reference
}

function sharedL1Of({ paths, cores }: Chip): Space | undefined {
  const l1 = cores.cube?.memories.L1
  return l1 && 'UB>L1' in paths ? { name: 'L1', bytes: l1.bytes, scope: 'block' } : undefined
}

function placementsOf(chip: Chip, launch: Launch): Placement[] {
  if (!launch?.cube && !launch?.vector)
    throw new InputError('build must return blockDim and a cube or a vector body.')
  const isMixed = Boolean(launch.cube && launch.vector)
  if (isMixed && isCoupled(chip)) {
    throw new InputError(
      `${chip.id} has coupled cores, which run one body with every pipe. Give a cube or a vector body, not both.`,
    )
  }
  const available = chip.cores[kindOf(chip, launch.cube ? 'cube' : 'vector')].count
  const blocks = wholeNumber(launch.blockDim, `On ${chip.id}, the number of cores (blockDim)`, 1, available)
  const vectorsAtHand = isMixed ? Math.floor(chip.cores[kindOf(chip, 'vector')].count / available) : 1
  const cubes = launch.cube ? 1 : 0
  const vectors = launch.vector
    ? wholeNumber(launch.vectorsPerBlock ?? vectorsAtHand, 'vectorsPerBlock', 1, vectorsAtHand)
    : 0
  const sharedL1 = isMixed ? sharedL1Of(chip) : undefined
  const place = (role: Role, block: number, subBlock: number): Placement => ({
    kind: kindOf(chip, role),
    role,
    block,
    subBlock,
    blocks,
    cubes,
    vectors,
    sharedL1,
  })
  return Array.from({ length: blocks }, (_, block) => [
    ...(cubes ? [place('cube', block, 0)] : []),
    ...Array.from({ length: vectors }, (_, subBlock) => place('vector', block, subBlock)),
  ]).flat()
}

function thinned(sampling: Sampling | undefined, { sampledIterations }: Launch): Sampling | undefined {
  if (!sampling || sampledIterations === undefined) return sampling
  const iterations = wholeNumber(sampledIterations, 'sampledIterations', 1)
  return { ...sampling, ratio: Infinity, minIterations: Math.min(sampling.minIterations, iterations) }
}

export function compileLaunch(chip: Chip, tensors: TensorDeclaration[], launch: Launch): QueuedProgram {
  const target = new Target(chip)
  const placements = placementsOf(chip, launch)
  let startNs = 0
  const cores = placements.map(({ kind, role, block, subBlock, vectors }, index): CoreSpec => {
    if (index > 0) startNs += chip.cores[kind].startGapNs
    const name = `${isCoupled(chip) ? 'core' : role} ${role === 'vector' ? block * vectors + subBlock : block}`
    return { name, kind, block, startNs }
  })
  return {
    issueModel: 'queued',
    chip,
    tensors,
    reference: launch.reference,
    launchNs: (launch.cube && launch.vector ? chip.launchNs.mixed : undefined) ?? chip.launchNs.plain,
    blocks: launch.blockDim,
    cores,
    open: (index, options) =>
      new Emitter({ ...options, sampling: thinned(options.sampling, launch) }, function* (emitter) {
        const core = new Core(emitter, target, placements[index])
        yield* stepsOf(launch[placements[index].role]!, core)
        core.closeQueues()
      }),
  }
}
