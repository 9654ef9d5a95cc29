import { bytesText, countText } from '../../wording'
import type { Suggestion } from '../rule'
import { sitesOf, tryParameter, type ScoreboardCase } from './case'

/** A matrix unit that is busy for this share of the run has its copies hidden. */
const HIDDEN_SHARE = 0.99

const rising = (from: number, to: number): number[] =>
  Array.from({ length: Math.max(0, to - from + 1) }, (_, at) => from + at)

const numberParam = ({ setting }: ScoreboardCase, name: string): number | undefined =>
  typeof setting.params[name] === 'number' ? setting.params[name] : undefined

/** A kernel with a parameter of this name is rebuilt with other values. Any other gets the formula's answer and a bound. */
function sized(
  found: ScoreboardCase,
  name: string,
  candidates: (present: number) => number[],
  title: (value: number) => string,
  byFormula: Omit<Suggestion, 'basis'>,
): Suggestion | undefined {
  const present = numberParam(found, name)
  if (present === undefined) return { ...byFormula, basis: 'bound' }
  const larger = [...new Set(candidates(present))].filter((value) => value > present).sort((a, b) => a - b)
  const trial = tryParameter(found, name, larger)
  return (
    trial && {
      ...byFormula,
      title: title(trial.value),
      advice: `Set ${name} to ${trial.value}. ${byFormula.advice} ${trial.limit ?? ''}`.trim(),
      basis: 'simulated',
      gainNs: trial.gainNs,
    }
  )
}

export function unrolling(found: ScoreboardCase): Suggestion | undefined {
  const { demand, matrixCycles, program, operandStallNs, cycleNs } = found
  const { reload, registers, loadedRegisters } = demand
  if (matrixCycles === 0 || reload.cycles <= matrixCycles) return undefined
  const ratio = reload.cycles / matrixCycles
  const room = 1 + (program.figures.registers - registers) / loadedRegisters
  const factor = Math.min(Math.floor(ratio) + 1, Math.floor(room))
  const unroll = numberParam(found, 'unroll')
  const needed = Math.floor((unroll ?? 1) * ratio) + 1
  const power = 2 ** Math.ceil(Math.log2(needed))
  const candidates = (present: number): number[] => [
    Math.floor(present * Math.min(room, ratio)),
    needed,
    power / 2,
    power,
  ]
  const isTagBound = factor * loadedRegisters > program.figures.loadTags
  if (factor < 2 && unroll === undefined) return undefined
  return sized(found, 'unroll', candidates, (count) => `Unroll the loop ${count} times`, {
    rule: 'UNROLL',
    title: `Unroll the loop ${factor} times as far`,
    advice: `Give each step its own operand registers, so that loads need not wait for the MMA before them.${isTagBound ? ` Only ${program.figures.loadTags} registers can be loading at once; staging the operands in local memory lifts that limit.` : ''}`,
    evidence: `Refilling a register takes ${countText(reload.cycles / reload.loads)} cycles, and the MMAs between two uses of it take ${countText(matrixCycles / reload.loads)}, so the formula asks for ${needed} ${unroll ? 'steps' : 'times the steps'}. The kernel uses ${registers} of ${program.figures.registers} registers.`,
    gainNs: Math.min(operandStallNs, reload.cycles * (1 - 1 / factor) * cycleNs),
    sites: sitesOf(found, 'load'),
  })
}

interface Pipeline {
  copyCycles: number
  computeCycles: number
  /** How many buffers of the present size local memory holds. */
  room: number
  common: Pick<Suggestion, 'evidence' | 'gainNs' | 'sites'>
}

/** Undefined unless the kernel streams chunks and its matrix unit idles for want of them. */
function exposedPipeline(found: ScoreboardCase): Pipeline | undefined {
  const { demand, matrixCycles, program, simulation, cycleNs, operandStallNs } = found
  const { groups, largestGroup, buffers } = demand
  const idleNs = simulation.timeNs - program.launchNs - matrixCycles * cycleNs
  if (groups < 2 || matrixCycles === 0 || idleNs < (1 - HIDDEN_SHARE) * simulation.timeNs) return undefined
  const computeCycles = matrixCycles / groups
  const { localBytes } = program.figures
  return {
    copyCycles: largestGroup.cycles,
    computeCycles,
    room: Math.floor(localBytes / largestGroup.bytes),
    common: {
      evidence: `A chunk of ${bytesText(largestGroup.bytes)} takes ${countText(largestGroup.cycles)} cycles to copy and ${countText(computeCycles)} to multiply. The kernel has ${buffers} of them in ${bytesText(localBytes)} of local memory.`,
      gainNs: Math.min(idleNs - operandStallNs, groups * largestGroup.cycles * cycleNs),
      sites: sitesOf(found, 'copy'),
    },
  }
}

export function moreBuffers(found: ScoreboardCase): Suggestion | undefined {
  const pipeline = exposedPipeline(found)
  if (!pipeline) return undefined
  const { copyCycles, computeCycles, room, common } = pipeline
  const needed = Math.min(room, 1 + Math.ceil(copyCycles / computeCycles))
  if (needed <= found.demand.buffers && numberParam(found, 'buffers') === undefined) return undefined
  const title = (count: number): string => `Use ${count} buffers`
  return sized(found, 'buffers', () => rising(needed, Math.min(room, needed + 2)), title, {
    rule: 'BUFFERS',
    title: title(needed),
    advice: 'With b buffers, a copy has the time of b - 1 chunks of compute to arrive.',
    ...common,
  })
}

export function chunkSize(found: ScoreboardCase): Suggestion | undefined {
  const pipeline = exposedPipeline(found)
  const { buffers, groups, cyclesByRole } = found.demand
  if (!pipeline || buffers < 2) return undefined
  const { copyCycles, computeCycles, room, common } = pipeline
  // Only the latency of a copy is spread over more work; sending its requests grows with it.
  const sendCycles = cyclesByRole.copy! / groups
  const spareCycles = computeCycles * (buffers - 1) - sendCycles
  if (spareCycles <= 0) return undefined
  const most = Math.floor(room / buffers)
  const factor = Math.min(most, Math.ceil((copyCycles - sendCycles) / spareCycles))
  if (factor < 2 && numberParam(found, 'chunkK') === undefined) return undefined
  const candidates = (present: number): number[] =>
    [factor, 2 * factor, 4 * factor].map((times) => present * Math.min(most, times))
  return sized(found, 'chunkK', candidates, (depth) => `Copy chunks ${depth} deep in K`, {
    rule: 'CHUNK',
    title: `Make each chunk ${factor} times as deep`,
    advice: 'A deeper chunk gives the next copy more compute to hide behind.',
    ...common,
  })
}
