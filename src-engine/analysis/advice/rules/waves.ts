import { ceilDiv, sum } from '../../../arithmetic'
import type { AccessLine } from '../../../program/waves/accesses'
import { occupancyOf, registersFor } from '../../../program/waves/occupancy'
import { blocksPerRound, isWaveProgram, type WaveProgram } from '../../../program/waves/program'
import { chooseWaveSampling } from '../../../program/waves/sampling'
import type { WaveSimulation } from '../../../simulation/waves/simulate'
import { bytesText, countText, percent } from '../../wording'
import { isWorthwhile, type Case, type Rule, type Suggestion } from '../rule'

const STAGE = 'Trying remedies'
const BUDGET_INSTRUCTIONS = 750_000
/** Remedies that only keep units busier are not tried where the fullest rests for less of the time. */
const LEAST_IDLE_SHARE = 0.15
/** An access that wastes less, as at the edge of a tensor, is no fault of the kernel's. */
const GOOD_USE = 0.9

type WaveCase = Case & { program: WaveProgram; simulation: WaveSimulation; accessLines: AccessLine[] }

const useOf = ({ usefulBytes, servedBytes }: AccessLine): number => usefulBytes / servedBytes

/** What the run saves without an effect that these lines suffer from. */
function without(
  found: WaveCase,
  effect: string,
  lines: AccessLine[],
): Pick<Suggestion, 'basis' | 'gainNs' | 'sites'> {
  const { experiment } = found
  const effects = new Set([...experiment.effects].filter((other) => other !== effect))
  const isOn = effects.size < experiment.effects.size
  const gainNs = isOn ? gainOver(found, experiment.simulate({ effects, stage: STAGE }).timeNs) : 0
  return { basis: 'simulated', gainNs, sites: lines.map(({ site }) => site) }
}

/** Remedies run on the sample, so an exact run is held against its sample too. */
function gainOver({ experiment, simulation, request }: WaveCase, changedNs: number): number {
  const beforeNs =
    request.exact && experiment.sampling ? experiment.simulate({ stage: STAGE }).timeNs : simulation.timeNs
  return (1 - changedNs / beforeNs) * simulation.timeNs
}

/** The most wasteful first. */
const linesWhere = ({ accessLines }: WaveCase, test: (line: AccessLine) => boolean): AccessLine[] =>
  accessLines.filter(test).sort((a, b) => b.servedBytes - b.usefulBytes - (a.servedBytes - a.usefulBytes))

const waitingSites = ({ lines }: WaveCase): number[] =>
  lines
    .filter(({ stallNsByCause }) => stallNsByCause.register)
    .sort((a, b) => b.stallNsByCause.register! - a.stallNsByCause.register!)
    .map(({ site }) => site)

/** The time in which the fullest pipe or link rests, if that is worth a remedy. */
function idleNsOf({ simulation: { timeNs, usage }, program }: WaveCase): number {
  const linksNs = usage.links.map(({ bytes, peakBytesPerNs }) => bytes / peakBytesPerNs)
  const idleNs =
    timeNs - program.launchNs - Math.max(...linksNs, ...usage.pipes.map(({ activeNs }) => activeNs))
  return idleNs >= LEAST_IDLE_SHARE * timeNs ? idleNs : 0
}

function gridTail({ program, simulation, run }: WaveCase): Suggestion | undefined {
  const { blocks, figures, launchNs } = program
  const most = ceilDiv(blocks, figures.processors)
  const share = blocks / (most * figures.processors)
  if (share >= GOOD_USE || !run.summary.gap?.some(({ cause }) => cause === 'tail')) return undefined
  const linksNs = Math.max(
    ...simulation.usage.links.map(({ bytes, peakBytesPerNs }) => bytes / peakBytesPerNs),
  )
  const workNs = simulation.timeNs - launchNs
  return {
    rule: 'grid-tail',
    title: 'Case 1, tail of the grid: use more, smaller blocks',
    advice: `Choose tiles that make the number of blocks a multiple of ${figures.processors}, or many times that.`,
    evidence: `Of ${countText(blocks)} blocks on ${figures.processors} processors the busiest gets ${most}, so at most ${percent(share)} of them are in use.`,
    basis: 'bound',
    gainNs: workNs - Math.max(linksNs, workNs * share),
    sites: [],
  }
}

function occupancy(found: WaveCase): Suggestion | undefined {
  const { program, experiment } = found
  const { figures, resources, occupancy: now } = program
  const best = occupancyOf(figures, { ...resources, registers: 1, scalarRegisters: 0, sharedBytes: 0 })
  const blocks = Math.min(best.blocks, 2 * now.blocks)
  if (blocks === now.blocks || program.blocks <= blocksPerRound(program) || idleNsOf(found) === 0)
    return undefined
  const waves = blocks * now.wavesPerBlock
  const fuller = { ...program, occupancy: { ...now, blocks, waves } }
  const onProgress = (): void => experiment.progress(STAGE)
  const { sampling } = chooseWaveSampling(fuller, BUDGET_INSTRUCTIONS, onProgress)
  const { timeNs } = experiment.machine.simulate(fuller, {
    effects: experiment.effects,
    sampling,
    onProgress,
  })
  const [registers, sharedBytes, scalars] = [
    registersFor(figures, waves),
    figures.sharedBytes / blocks,
    figures.scalarRegisters / waves,
  ].map(Math.floor)
  const cuts = [
    resources.registers > registers && `${registers} registers per thread`,
    resources.sharedBytes > sharedBytes && `${bytesText(sharedBytes)} of shared memory per block`,
    resources.scalarRegisters > scalars && `${scalars} scalar registers`,
  ]
  return {
    rule: 'occupancy',
    title: 'Case 2, occupancy: let a processor hold more waves',
    advice: `Use at most ${cuts.filter(Boolean).join(' and ')}, so that ${waves} waves fit.`,
    evidence: `A processor holds ${now.waves} of ${figures.maxWaves} waves (${percent(now.share)}), limited by ${now.limitedBy.join(' and ')}.`,
    basis: 'simulated',
    gainNs: gainOver(found, timeNs),
    sites: waitingSites(found),
  }
}

function privateMemory(found: WaveCase): Suggestion | undefined {
  const lines = linesWhere(found, ({ worst }) => worst.memory === 'private')
  if (lines.length === 0) return undefined
  return {
    rule: 'private-memory',
    title: 'Case 3, private memory: keep arrays in registers',
    advice:
      'Index arrays by constants and pick with a select, inline calls, and unroll less where registers spill.',
    evidence: `Each thread has ${bytesText(found.program.privateBytesPerThread)} of private memory, which moves ${bytesText(sum(lines.map(({ servedBytes }) => servedBytes)))} through the cache.`,
    ...without(found, 'private-memory', lines),
  }
}

function coalescing(found: WaveCase): Suggestion | undefined {
  const lines = linesWhere(
    found,
    (line) => line.worst.memory === 'global' && !line.worst.isWrite && useOf(line) < GOOD_USE,
  )
  if (lines.length === 0) return undefined
  return {
    rule: 'coalescing',
    title: 'Case 4, coalescing: let neighbouring lanes read neighbouring bytes',
    advice:
      'Keep each field in an array of its own, align rows to cache lines, or read whole lines into shared memory.',
    evidence: `The loads of ${lines[0].worst.tensor} use ${percent(useOf(lines[0]))} of the lines that they fetch.`,
    ...without(found, 'whole-lines', lines),
  }
}

function partialWrites(found: WaveCase): Suggestion | undefined {
  const lines = linesWhere(found, ({ partialSectors }) => partialSectors > 0)
  if (lines.length === 0) return undefined
  const { eccBytes } = found.program.figures
  return {
    rule: 'partial-writes',
    title: `Case 5, partial writes: fill aligned ${eccBytes} B with each store`,
    advice: 'Put the results together in shared memory, and write them from there in whole, aligned rows.',
    evidence: `The stores to ${lines[0].worst.tensor} make ${countText(lines[0].partialSectors)} read-modify-writes, each of which blocks a memory channel.`,
    ...without(found, 'partial-writes', lines),
  }
}

function bankConflicts(found: WaveCase): Suggestion | undefined {
  const lines = linesWhere(found, ({ ways }) => ways > 1)
  const { blocks, figures } = found.program
  const mostNs = sum(lines.map(({ penaltyNs }) => penaltyNs)) / Math.min(blocks, figures.processors)
  if (!isWorthwhile(found, { gainNs: mostNs })) return undefined
  const [{ name, ways, worst }] = lines
  return {
    rule: 'bank-conflicts',
    title: 'Case 6, bank conflicts: spread the lanes over the banks',
    advice: 'Pad each row, transpose the array, or XOR the column with the row.',
    evidence: `A ${name} conflicts ${ways} ways, and takes ${worst.footprint.bankCycles} cycles where ${worst.footprint.transactions} would do.`,
    ...without(found, 'bank-conflicts', lines),
  }
}

function latencyHiding(found: WaveCase): Suggestion | undefined {
  const { program, simulation } = found
  const { figures, blocks, occupancy } = program
  const idleNs = idleNsOf(found)
  const waves = Math.min(blocks, blocksPerRound(program)) * occupancy.wavesPerBlock
  const workNs = simulation.timeNs - program.launchNs
  const waitingShare = simulation.memoryWaitNs / waves / workNs
  if (idleNs === 0 || waitingShare < 0.5) return undefined
  const perScheduler = waves / Math.min(blocks, figures.processors) / figures.schedulers
  const factor = workNs / (workNs - idleNs)
  const { gainNs } = without(found, 'latency', [])
  return {
    rule: 'latency-hiding',
    title: 'Case 7, latency hiding: keep more loads in flight',
    advice: `The rate is the loads in flight over their latency, and the peak needs ${factor.toFixed(1)} times as many. Run more waves, load more bytes with each lane, or load earlier.`,
    evidence: `A scheduler has ${Number(perScheduler.toFixed(1))} resident waves, which wait for global memory ${percent(waitingShare)} of the time.`,
    basis: 'bound',
    gainNs,
    sites: waitingSites(found),
  }
}

const waveRule: Rule = {
  appliesTo: isWaveProgram,
  suggest(general) {
    const simulation = general.simulation as WaveSimulation
    const program = general.experiment.program as WaveProgram
    const found = { ...general, program, simulation, accessLines: simulation.accesses?.lines ?? [] }
    const ofAccesses = [privateMemory, coalescing, partialWrites, bankConflicts].map((remedy) =>
      remedy(found),
    )
    const suggestions = [gridTail(found), ...ofAccesses]
    // Waves that wait for wasteful accesses need those mended first, not more company.
    if (sum(ofAccesses.map((one) => one?.gainNs ?? 0)) > idleNsOf(found) / 2) return suggestions
    // Where resources keep waves out, that is why latency shows.
    const moreWaves = occupancy(found)
    const moreInFlight = moreWaves && isWorthwhile(found, moreWaves) ? moreWaves : latencyHiding(found)
    return [...suggestions, moreInFlight]
  },
}

export default waveRule
