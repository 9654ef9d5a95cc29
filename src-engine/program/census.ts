import { Kind } from './instruction'
import type { QueuedProgram } from './program'
import type { Sampling, SamplingChoice } from './sampling'

/** From the most faithful to the least. Deep nests of loops need the later ones. */
const MIN_ITERATIONS = [512, 256, 128, 64, 32, 16, 12]
const SPARSEST: Sampling = { ratio: Infinity, minIterations: 8 }
/** A sample may exceed its budget by this factor rather than become coarser. */
const BUDGET_SLACK = 2

/** Runs the kernel without simulating it. Gives up once more than `limit` instructions have been issued. */
function count(
  program: QueuedProgram,
  cores: number[],
  sampling: Sampling,
  limit: number,
  onBatch?: () => void,
): Omit<SamplingChoice, 'sampling'> {
  let instructions = 0
  let issued = 0
  for (const core of cores) {
    const stream = program.open(core, { sampling, onBatch })
    for (let instruction = stream.next(); instruction; instruction = stream.next()) {
      if (instruction.kind === Kind.mark) continue
      instructions += instruction.scope.weight
      if (++issued > limit) return { instructions: Infinity, issued: Infinity }
    }
  }
  return { instructions, issued }
}

/** The most faithful sampling that keeps the simulation near its budget. */
export function chooseSampling(
  program: QueuedProgram,
  budgetInstructions: number,
  onProgress?: () => void,
): SamplingChoice {
  const limit = budgetInstructions * BUDGET_SLACK
  const cores = [...program.cores.keys()]
  const sparsest = count(program, cores, SPARSEST, limit, onProgress)
  const { instructions } = sparsest
  if (instructions <= limit) return { instructions, issued: instructions }

  const firstBlock = cores.filter((core) => program.cores[core].block === 0)
  for (const minIterations of MIN_ITERATIONS) {
    const sampling = { ratio: instructions / budgetInstructions, minIterations }
    const issued =
      count(program, firstBlock, sampling, limit / program.blocks, onProgress).issued * program.blocks
    if (issued <= limit) return { sampling, instructions, issued }
  }
  return { sampling: SPARSEST, ...sparsest }
}
