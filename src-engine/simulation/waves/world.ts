import type { Effects } from '../../program/effects'
import type { StreamOptions } from '../../program/program'
import type { WaveProgram } from '../../program/waves/program'
import { Recorder } from '../../run/recorder'
import { EventQueue } from '../event-queue'
import type { SimulationOptions } from '../simulate'
import { startingCacheOf } from '../starting-cache'
import { AccessLog } from './access-log'
import { GlobalMemorySystem } from './global-memory'
import { Grid } from './grid'

const ISSUES_PER_REPORT = 2048

/** What all processors of one simulation share. */
export class WaveWorld {
  readonly events = new EventQueue()
  readonly effects: Effects
  readonly recorder: Recorder | undefined
  readonly accessLog: AccessLog | undefined
  readonly memory: GlobalMemorySystem
  readonly grid: Grid
  readonly streamOptions: StreamOptions
  readonly hasLatency: boolean
  /** Also the ordinal of the latest instruction. A run of like instructions counts once here. */
  issued = 0
  instructions = 0
  isExtrapolated = false
  private readonly onProgress: SimulationOptions['onProgress']

  constructor(
    readonly program: WaveProgram,
    { effects, sampling, maxSlices, onProgress }: SimulationOptions,
  ) {
    this.effects = effects
    this.hasLatency = effects.has('latency')
    this.recorder = maxSlices ? new Recorder() : undefined
    this.accessLog = maxSlices ? new AccessLog(program, maxSlices) : undefined
    const usedCache = effects.has('l2') ? startingCacheOf(program) : undefined
    this.memory = new GlobalMemorySystem(program, effects, this.events, usedCache, this.recorder)
    this.grid = new Grid(program, sampling)
    this.streamOptions = { sampling }
    this.onProgress = onProgress
  }

  /** Counts an issue and returns its ordinal. Streams cannot report progress: thousands of them move in step. */
  nextOrdinal(): number {
    if (++this.issued % ISSUES_PER_REPORT === 0) this.onProgress?.(this.issued)
    return this.issued
  }
}
