import { copiesOfPipe, WAVE_PIPES } from '../../program/waves/program'
import { CauseCode, type CoreRecorder } from '../../run/recorder'
import { NO_SLICE, SliceFlag, type SliceIndex } from '../../run/timeline'
import type { PipeUsage } from '../../run/usage'
import { PipeTally } from '../pipe-tally'
import { StretchedClock } from './stretched-clock'
import { Wave, type Block } from './wave'
import type { WaveWorld } from './world'

/** One copy of a pipe. It takes instructions in the order in which their waves became ready. */
export interface Unit {
  freeNs: number
  lastSlice: SliceIndex
  lane: number
  copies: number
  tally: PipeTally
}

/** Holds as many blocks as the occupancy allows, and takes the next from the grid when one ends. */
export class Processor {
  readonly name: string
  readonly clock = new StretchedClock()
  readonly recorder: CoreRecorder | undefined
  /** By pipe, then by scheduler. */
  readonly units: Unit[][]
  endNs = 0
  /** Summed over its waves, skipped work included: time that they spent waiting for global memory. */
  memoryWaitNs = 0
  private readonly firstWaveLane: number
  /** Seat s belongs to scheduler s mod the number of schedulers. */
  private readonly isSeatTaken: boolean[]
  private launcherFreeNs: number

  constructor(
    readonly world: WaveWorld,
    private readonly index: number,
    maxSlices: number,
  ) {
    const { figures, occupancy, launchNs } = world.program
    this.name = `${figures.processorKind} ${index}`
    this.launcherFreeNs = launchNs
    this.isSeatTaken = new Array<boolean>(occupancy.waves).fill(false)
    const lanes: { name: string; colorKey: string }[] = []
    this.units = WAVE_PIPES.map((colorKey, pipe) => {
      const copies = copiesOfPipe(figures, pipe)
      const tally = new PipeTally()
      return Array.from({ length: copies }, (_, copy) => {
        const lane = lanes.push({ name: copies > 1 ? `${colorKey} ${copy}` : colorKey, colorKey }) - 1
        return { freeNs: launchNs, lastSlice: NO_SLICE, lane, copies, tally }
      })
    })
    this.firstWaveLane = lanes.length
    this.isSeatTaken.forEach((_, seat) => lanes.push({ name: `wave ${seat}`, colorKey: 'scalar' }))
    const { recorder } = world
    const tracks = recorder && lanes.map((lane) => recorder.builder.addTrack({ group: this.name, ...lane }))
    this.recorder = recorder?.addCore(this.name, [], maxSlices)
    this.recorder?.tracks.push(...tracks!)
  }

  /** `freedBy` is the last slice of the block that made room. */
  takeBlock(nowNs: number, freedBy: SliceIndex): void {
    const { grid, program, effects } = this.world
    const dealt = grid.take(this.index)
    if (!dealt) return
    const { figures, occupancy } = program
    const block: Block = { ...dealt, running: occupancy.wavesPerBlock, waiting: [], seats: [] }
    const launchNs = effects.has('wave-launch') ? figures.waveLaunchCycles * figures.cycleNs : 0
    const what = this.recorder && { name: `block ${block.block}`, site: 0, scope: { weight: block.weight } }
    this.clock.skipped += block.weight - 1
    for (let index = 0; index < occupancy.wavesPerBlock; index++) {
      const seat = this.takeSeat()
      block.seats.push(seat)
      const startNs = Math.max(nowNs, this.launcherFreeNs)
      this.launcherFreeNs = startNs + launchNs
      const lane = this.firstWaveLane + seat
      const { issued } = this.world
      const slice =
        this.recorder?.add(
          lane,
          what!,
          issued,
          startNs,
          launchNs,
          CauseCode.launch,
          freedBy,
          SliceFlag.derived,
        ) ?? NO_SLICE
      const place = { seat: this.index * occupancy.waves + seat, scheduler: seat % figures.schedulers, lane }
      new Wave(this, block, index, place).resume(this.launcherFreeNs, CauseCode.launch, slice)
    }
  }

  onBlockEnd(block: Block, nowNs: number, lastSlice: SliceIndex): void {
    this.endNs = nowNs
    for (const seat of block.seats) this.isSeatTaken[seat] = false
    this.takeBlock(nowNs, lastSlice)
  }

  /** The copies of a pipe are given as one, with their mean times. */
  usage(): PipeUsage[] {
    const coreKind = this.world.program.figures.processorKind
    return WAVE_PIPES.map((pipe, at) => ({
      core: this.name,
      coreKind,
      pipe,
      ...this.units[at][0].tally.usage(),
    }))
  }

  /** Seats go round the schedulers, so the lowest free one keeps them evenly loaded. */
  private takeSeat(): number {
    const seat = this.isSeatTaken.indexOf(false)
    this.isSeatTaken[seat] = true
    return seat
  }
}
