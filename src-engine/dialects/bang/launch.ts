import { ceilDiv } from '../../arithmetic'
import type { Chip } from '../../chips/schema'
import { InputError, unknownName } from '../../errors'
import { stepsOf } from '../../program/kernel-runtime'
import type { TensorDeclaration } from '../../program/memory'
import type { CoreSpec, QueuedProgram, Reference } from '../../program/program'
import { wholeNumber } from '../ascend/core-base'
import { LoopReport } from '../common/loop-report'
import { Sequencer } from '../common/sequencer'
import { newCore, type Core } from './core'
import type { Placement } from './core-base'
import { asksForPipelining, NEEDS_FLAGS } from './pipelining'
import { CLUSTER_CORES, clustersOf, MEMORY_CORE, Target } from './target'

const UNION_CLUSTERS = { BLOCK: 0, UNION1: 1, UNION2: 2, UNION4: 4, UNION8: 8, UNION16: 16 }
const HELD_INSTRUCTIONS = 128
const MAX_DIM = 65535

export type TaskType = keyof typeof UNION_CLUSTERS
type Body = (k: Core) => void

export interface Launch {
  type: TaskType
  /** The number of tasks, or x, y and z. By default the cores of one task of this type. */
  dim?: number | [x: number, y: number, z: number]
  /** The compiler's options. `-O2 -fno-unroll-loops` turns on the pipelining of `range` loops. */
  flags?: string
  /** Several are launched one after another on one queue. */
  kernel: Body | Body[]
  reference?: Reference
}

/** The widest union that a chip can run. */
export const widestUnion = (chip: Chip): TaskType =>
  (Object.keys(UNION_CLUSTERS) as TaskType[]).findLast((type) => UNION_CLUSTERS[type] <= clustersOf(chip))!

interface Jobs extends Pick<Placement, 'unionClusters' | 'dim'> {
  jobCores: number
  jobs: number
  /** How many of them the chip runs side by side. */
  slots: number
}

/** A job is what runs at once: one task of a BLOCK launch, or all the tasks of one union. */
function jobsOf(chip: Chip, { type, dim: given }: Launch): Jobs {
  if (!Object.hasOwn(UNION_CLUSTERS, type)) throw unknownName('task type', type, Object.keys(UNION_CLUSTERS))
  const unionClusters = UNION_CLUSTERS[type]
  const jobCores = unionClusters * CLUSTER_CORES || 1
  const chipCores = clustersOf(chip) * CLUSTER_CORES
  if (jobCores > chipCores)
    throw new InputError(`${type} takes ${jobCores} cores, and ${chip.id} has ${chipCores}.`)
  const sides = Array.isArray(given) ? given : [given ?? jobCores]
  const dim = [0, 1, 2].map((axis) =>
    wholeNumber(sides[axis] ?? 1, 'Each side of dim', 1, MAX_DIM),
  ) as Placement['dim']
  if (dim[0] % jobCores !== 0)
    throw new InputError(`For ${type}, dim.x must be a multiple of ${jobCores}, not ${dim[0]}.`)
  const jobs = (dim[0] * dim[1] * dim[2]) / jobCores
  let slots = Math.min(jobs, Math.floor(chipCores / jobCores))
  // Wide unions share one barrier, so each slot must run equally many of them.
  while (unionClusters > 1 && jobs % slots !== 0) slots--
  return { unionClusters, dim, jobCores, jobs, slots }
}

export function compileLaunch(chip: Chip, tensors: TensorDeclaration[], launch: Launch): QueuedProgram {
  const bodies = [launch?.kernel].flat()
  if (bodies.length === 0 || bodies.some((body) => typeof body !== 'function'))
    throw new InputError('build must return a task type and a kernel.')
  const { unionClusters, dim, jobCores, jobs, slots } = jobsOf(chip, launch)
  const target = new Target(chip, unionClusters > 1)
  const pipelines = asksForPipelining(launch.flags)
  const used = slots * jobCores
  const blocks = ceilDiv(used, CLUSTER_CORES)
  const placements = Array.from({ length: blocks }, (_, cluster) => {
    const ids = [...Array(Math.min(CLUSTER_CORES, used - cluster * CLUSTER_CORES)).keys()]
    if (unionClusters > 0) ids.push(MEMORY_CORE)
    return ids.map((coreId): Placement => ({ cluster, coreId, unionClusters, dim, pipelines }))
  }).flat()
  const cores = placements.map(({ cluster, coreId }): CoreSpec => ({
    name: `cluster ${cluster} ${coreId === MEMORY_CORE ? 'memory core' : `core ${coreId}`}`,
    kind: coreId === MEMORY_CORE ? 'mpu' : 'mlu',
    block: cluster,
    startNs: cluster * chip.cores.mlu.startGapNs,
  }))
  if (bodies.length > 1 && blocks > 1 && used % CLUSTER_CORES !== 0)
    throw new InputError(`Several kernels need whole clusters or at most one: ${used} tasks are neither.`)
  const members = placements.length / blocks
  const nextLaunch = {
    name: 'next launch',
    scope: 'chip',
    senders: members,
    receivers: members,
    latencyNs: chip.launchNs.plain,
  } as const
  const report = new LoopReport(NEEDS_FLAGS)

  function* run(sequencer: Sequencer, placement: Placement): Generator<void> {
    const core = newCore(sequencer, target, placement, report)
    const seat = placement.cluster * CLUSTER_CORES + (placement.coreId % MEMORY_CORE)
    for (const [nth, body] of bodies.entries()) {
      if (nth > 0) core.meet(nextLaunch)
      for (let taskId = seat; taskId < jobs * jobCores; taskId += used) {
        if (taskId > seat) core[unionClusters > 0 ? '__sync_all' : '__sync_io_move_compute']()
        core.beginTask(taskId)
        yield* stepsOf(body, core)
        yield
      }
    }
  }

  return {
    issueModel: 'queued',
    chip,
    tensors,
    reference: launch.reference,
    launchNs: chip.launchNs.plain,
    blocks,
    cores,
    warnings: report.warnings,
    serialLoops: report.serialLoops,
    open: report.rehearsing(
      (index, options) =>
        new Sequencer(options, chip.cores[cores[index].kind].pipes, HELD_INSTRUCTIONS, (sequencer) =>
          run(sequencer, placements[index]),
        ),
    ),
  }
}
