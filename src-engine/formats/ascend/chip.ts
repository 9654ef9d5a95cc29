import type { CaptureDevice } from '../../run/capture'
import { TaskNumber, taskText, type Tasks } from '../../run/tasks'

/** Cores and rated clock from CANN's platform files. A board may run at another clock. */
const CHIPS = [
  { id: 'ascend-310', platform: '0', cores: 2, separateCores: false, clockMhz: 680 },
  { id: 'ascend-310b', platform: '7', cores: 1, separateCores: false, clockMhz: 1224 },
  { id: 'ascend-310p1', platform: '4', cores: 10, separateCores: false, clockMhz: 1060 },
  { id: 'ascend-310p3', platform: '4', cores: 8, separateCores: false, clockMhz: 1060 },
  { id: 'ascend-910a', platform: '1', cores: 32, separateCores: false, clockMhz: 1000 },
  { id: 'ascend-910b', platform: '1', cores: 30, separateCores: false, clockMhz: 900 },
  { id: 'ascend-910b1', platform: '5', cores: 24, separateCores: true, clockMhz: 1850 },
  { id: 'ascend-910b2', platform: '5', cores: 24, separateCores: true, clockMhz: 1800 },
  { id: 'ascend-910b3', platform: '5', cores: 20, separateCores: true, clockMhz: 1800 },
  // Rated 1,500 MHz, and seen at 1,650.
  { id: 'ascend-910b4', platform: '5', cores: 20, separateCores: true, clockMhz: 1650 },
  ...[28, 32, 36].map((cores) => ({
    id: 'ascend-950',
    platform: '15',
    cores,
    separateCores: true,
    clockMhz: 1650,
  })),
]
/** Only the 310B counts a FixPipe without parting cube from vector counters. */
const COUPLED_FIXPIPE_PLATFORM = '7'
const VECTOR_CORES_PER_CUBE = 2
const CLOCK_TOLERANCE = 0.03
const CLOCK_STEP_MHZ = 2

/** What a capture says about its chip, from whichever files it has. */
export interface ChipEvidence extends CaptureDevice {
  /** Such as `Ascend910B3`. */
  socName?: string
  /** msprof's `platform_version`. */
  platform?: string
}

const median = (values: number[]): number | undefined => values.toSorted((a, b) => a - b)[values.length >> 1]

/** Cycles per block and microsecond: the clock, divided by the number of waves of blocks. */
function blockRates(tasks: Tasks): { mhz: number; blocks: number; isVector: boolean; timeUs: number }[] {
  const { numbers } = tasks
  return [...tasks.durNs.keys()].flatMap((task) => {
    const coreType = taskText(tasks, 'coreType', task)
    const isVector =
      numbers['aiv_time(us)']?.[task] > 0 &&
      (coreType === 'MIX_AIV' || !(numbers['aicore_time(us)']?.[task] > 0))
    const cycles = (
      isVector ? numbers.aiv_total_cycles : (numbers.aic_total_cycles ?? numbers.total_cycles)
    )?.[task]
    const timeUs = numbers[isVector ? 'aiv_time(us)' : 'aicore_time(us)']?.[task]
    const blocks = numbers[TaskNumber.blocks]?.[task]
    return cycles > 0 && timeUs > 0 && blocks > 0
      ? [{ mhz: cycles / blocks / timeUs, blocks, isVector, timeUs }]
      : []
  })
}

/** Inverts the profiler's own formulas for core time and cube utilisation. */
function deviceOfCounters(tasks: Tasks, knownMhz?: number): CaptureDevice {
  const rates = blockRates(tasks).sort((a, b) => b.mhz - a.mhz)
  const fastMhz = rates[Math.floor(rates.length / 20)]?.mhz
  const oneWave = rates.filter(({ mhz }) => Math.abs(mhz / fastMhz - 1) < CLOCK_TOLERANCE)
  const longer = oneWave.toSorted((a, b) => b.timeUs - a.timeUs).slice(0, (oneWave.length + 1) >> 1)
  const measuredMhz = median(longer.map(({ mhz }) => Math.round(mhz / CLOCK_STEP_MHZ) * CLOCK_STEP_MHZ))
  const clockMhz = measuredMhz ?? knownMhz

  const cycles = tasks.numbers.aic_total_cycles ?? tasks.numbers.total_cycles
  const solved = Array.from(tasks.numbers['cube_utilization(%)'] ?? [], (percent, task) =>
    Math.round((100 * cycles?.[task]) / ((percent * (clockMhz ?? NaN) * tasks.durNs[task]) / 1000)),
  ).filter((cores) => cores > 0 && cores < Infinity)
  // With no cube work to solve for, the widest launch that ran in one wave filled the chip.
  const widest = oneWave.reduce(
    (most, { blocks, isVector }) => Math.max(most, blocks / (isVector ? VECTOR_CORES_PER_CUBE : 1)),
    0,
  )
  const fillsAChip =
    widest > 2 &&
    CHIPS.some((chip) => chip.cores === widest && Math.abs(chip.clockMhz / clockMhz! - 1) < 0.15)
  return { clockMhz, cores: median(solved) ?? (fillsAChip ? widest : undefined) }
}

export function identifyChip(
  evidence: ChipEvidence,
  tasks?: Tasks,
): { chip?: string; chipInferred?: boolean; device?: CaptureDevice } {
  const counted = tasks && deviceOfCounters(tasks, evidence.clockMhz)
  const clockMhz = counted?.clockMhz ?? evidence.clockMhz
  const cores = evidence.cores ?? counted?.cores
  const counters = Object.keys(tasks?.numbers ?? {})
  const separateCores =
    counters.includes('aiv_total_cycles') || (counters.includes('total_cycles') ? false : undefined)
  const platformId =
    evidence.platform ?? (counters.includes('fixpipe_ratio') ? COUPLED_FIXPIPE_PLATFORM : undefined)
  const ofPlatform = CHIPS.filter(({ platform }) => platform === platformId)
  const fitting = (ofPlatform.length > 0 ? ofPlatform : CHIPS)
    .filter((chip) => chip.cores === cores && chip.separateCores === (separateCores ?? chip.separateCores))
    .sort((a, b) => Math.abs(a.clockMhz - (clockMhz ?? 0)) - Math.abs(b.clockMhz - (clockMhz ?? 0)))

  const readId = evidence.socName?.toLowerCase().replace(/^(ascend)?[ -]?/, 'ascend-')
  const isFamily = new Set(ofPlatform.map(({ id }) => id)).size === 1
  const id =
    readId ?? (isFamily ? ofPlatform[0] : clockMhz || fitting.length === 1 ? fitting[0] : undefined)?.id
  const known = fitting.find((chip) => chip.id === id) ?? CHIPS.find((chip) => chip.id === id)
  const allCores = cores ?? known?.cores
  const vectorCores =
    evidence.vectorCores || (known?.separateCores && allCores ? allCores * VECTOR_CORES_PER_CUBE : undefined)
  return {
    chip: id,
    chipInferred: id === undefined ? undefined : !readId && !(isFamily && evidence.platform),
    device: allCores || clockMhz ? { cores: allCores, vectorCores, clockMhz } : undefined,
  }
}
