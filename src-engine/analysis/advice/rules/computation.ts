import { DTYPE_BYTES, type Dtype } from '../../../program/dtypes'
import { DISPATCHER, type Instruction } from '../../../program/instruction'
import { edited, freeOfCost } from '../../rewrite/edits'
import { matrixPipesOf } from '../../roofline/simulated'
import { percent, timeText } from '../../wording'
import { gainAndSites, queuedRule, type QueuedCase, type Suggestion } from '../rule'
import type { Outcome } from '../what-if'

/** The next step down from each precision. */
const LOWER: Partial<Record<string, Dtype>> = {
  fp32: 'fp16',
  hf32: 'fp16',
  int32: 'int16',
  fp16: 'int8',
  bf16: 'int8',
}
/** Sums and sums of products are what a matrix unit can take over. */
const SUMMING = /sum|muladd|axpy/i

function recostBottleneck(
  { whatIf, bottleneck }: QueuedCase,
  recost: (instruction: Instruction) => Instruction | undefined,
): Outcome {
  return whatIf.recosted((instruction, core) =>
    whatIf.runsOn(bottleneck, instruction, core) ? recost(instruction) : undefined,
  )
}

const isDispatcher = ({ whatIf, bottleneck }: QueuedCase): boolean =>
  whatIf.program.chip.cores[bottleneck.coreKind]?.pipes[DISPATCHER] === bottleneck.pipe

function cheaperAlgorithm(found: QueuedCase): Suggestion | undefined {
  const { roofline, bottleneck } = found
  if (roofline.verdict !== 'compute-bound' || isDispatcher(found)) return undefined
  const outcome = recostBottleneck(found, (instruction) =>
    instruction.work!.resource.unit === 'op' ? freeOfCost(instruction) : undefined,
  )
  const [{ name, idealNs }] = bottleneck.loads
  return {
    rule: 'EA',
    title: 'Use an algorithm with fewer or cheaper operations',
    advice: 'Start with the costliest lines. The bound is where another component becomes the limit.',
    evidence: `${bottleneck.name} is the limit, and ${percent(idealNs / bottleneck.idealNs)} of its work is ${name}.`,
    basis: 'bound',
    ...gainAndSites(outcome),
  }
}

function lowerPrecision(found: QueuedCase): Suggestion | undefined {
  const { roofline, bottleneck, whatIf } = found
  if (roofline.verdict !== 'compute-bound') return undefined
  const units = Object.values(whatIf.program.chip.units).filter(({ pipe }) => pipe === bottleneck.pipe)
  const steps = bottleneck.loads.flatMap(({ name }) => {
    const [operation, dtype] = name.split(' ')
    const cycles = units.find((unit) => operation in unit.cycles)?.cycles[operation] ?? {}
    const lower = LOWER[dtype]
    if (!lower || !cycles[lower] || !cycles[dtype]) return []
    const factor = (cycles[lower] * DTYPE_BYTES[lower]) / (cycles[dtype] * (DTYPE_BYTES[dtype as Dtype] ?? 4))
    return factor < 1 ? [{ name, dtype, lower, factor }] : []
  })
  if (steps.length === 0) return undefined
  const [{ name, dtype, lower, factor }] = steps
  const outcome = recostBottleneck(found, (instruction) => {
    const { resource, workNs, penaltyNs } = instruction.work!
    const step = steps.find((candidate) => candidate.name === resource.name)
    return step && edited(instruction, { workNs: workNs * step.factor, penaltyNs: penaltyNs * step.factor })
  })
  return {
    rule: 'LC',
    title: `Compute in ${lower} rather than ${dtype}`,
    advice:
      'Do so if the results stay accurate enough. The bound leaves out conversions, and what smaller transfers save.',
    evidence: `${bottleneck.name} is the limit, and ${name} is ${1 / factor} times as fast in ${lower}.`,
    basis: 'bound',
    ...gainAndSites(outcome),
  }
}

function strongerUnit(found: QueuedCase): Suggestion | undefined {
  const { roofline, bottleneck, whatIf } = found
  if (!roofline.verdict.includes('compute') || bottleneck.isMatrixUnit) return undefined
  const isScalar = isDispatcher(found)
  if (!isScalar && matrixPipesOf(whatIf.program.chip).length === 0) return undefined
  const outcome = recostBottleneck(found, (instruction) =>
    isScalar || SUMMING.test(instruction.name) ? freeOfCost(instruction) : undefined,
  )
  if (outcome.lines.length === 0) return undefined
  const [{ example, site }] = outcome.lines
  const busyNs = found.lines.find((line) => line.site === site)?.busyNs ?? 0
  return {
    rule: 'CT',
    title: isScalar ? 'Move scalar work to the vector unit' : 'Move the sums to the matrix unit',
    advice: `${isScalar ? 'Work on whole tiles with vector instructions' : 'Write them as a product of matrices'}. The bound leaves out the time on that unit.`,
    evidence: `${bottleneck.name} is the limit, and ${example.name} on the main line holds it for ${timeText(busyNs)}.`,
    basis: 'bound',
    ...gainAndSites(outcome),
  }
}

function avoidPenalty({ whatIf, experiment }: QueuedCase): Suggestion | undefined {
  const outcome = whatIf.recosted((instruction) => {
    const { penalty, penaltyNs } = instruction.work!
    const pays = penalty === 'bank-conflicts' && penaltyNs > 0 && experiment.effects.has(penalty)
    return pays ? edited(instruction, { penaltyNs: 0 }) : undefined
  })
  if (outcome.lines.length === 0) return undefined
  const { name, work } = outcome.lines[0].example
  return {
    rule: 'BANK',
    title: `Keep the operands of ${name} in different banks`,
    advice:
      'Pad or shift the buffers, so that the operands of one step fall in different bank groups. The bound is for no conflict at all.',
    evidence: `Conflicts add ${percent(work!.penaltyNs / work!.workNs)} to the time of each ${name}.`,
    basis: 'bound',
    ...gainAndSites(outcome),
  }
}

export default queuedRule(cheaperAlgorithm, lowerPrecision, strongerUnit, avoidPenalty)
