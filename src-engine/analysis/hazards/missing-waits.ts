import { Kind } from '../../program/instruction'
import type { Region, Space } from '../../program/memory'
import type { StreamOptions } from '../../program/program'
import { tileWorkOf, type ScoreboardProgram, type Traffic } from '../../program/scoreboard/program'
import type { SourceFile } from '../../run/steps'
import type { Access, ShadowListener } from './access'
import { HazardList, type Hazard } from './hazard'
import { LocalShadow } from './local-shadow'
import { SharedShadow } from './shared-shadow'

/** A core's lanes. Copies in one direction keep their order. */
const LANES: Traffic[] = ['load', 'store', 'copy', 'copy']
const OUTWARD_COPIES = 3

interface Search extends StreamOptions {
  sources: SourceFile[]
  maxEffort: number
}

const trafficOf = ({ lane }: Access): Traffic => LANES[lane % LANES.length]

function listenerOf(hazards: HazardList): ShadowListener {
  return {
    onRace(earlier, later, address) {
      const { name } = later.region.space
      const cure = earlier.core === later.core ? `no twait on the ${trafficOf(earlier)}` : 'nothing'
      hazards.add(
        'race',
        name,
        [earlier, later],
        (first, second) =>
          `${first} and ${second} touch byte ${address} of ${name}, and ${cure} orders them.`,
      )
    },
    onUnwritten(access, address) {
      const { name } = access.region.space
      hazards.add(
        'unwritten-read',
        name,
        [access],
        (reader) => `${reader} reads byte ${address} of ${name}, which nothing has written.`,
      )
    },
  }
}

/** A scoreboard guards registers only. Accesses to memory are ordered by a wait, or by the data flowing from a load to a store. */
export function findMissingWaits(
  program: ScoreboardProgram,
  { sources, maxEffort, ...options }: Search,
): { hazards: Hazard[]; isWhole: boolean } {
  const hazards = new HazardList(sources)
  const listener = listenerOf(hazards)
  const tracksWrites = !options.sampling
  const shared = new Map<Space, SharedShadow>(
    program.tensors.map(({ space, role, fill }) => [
      space,
      new SharedShadow(tracksWrites && role !== 'input' && !fill, listener),
    ]),
  )
  let effort = 0
  for (const [index, { name: core, kind }] of program.cores.entries()) {
    const local = new LocalShadow(program.figures.localBytes, tracksWrites, listener)
    const counted = { load: 0, store: 0, copy: 0 }
    const awaited = { ...counted }
    /** By register, the latest load that its value comes from. */
    const loadBehind = new Float64Array(program.figures.registers)
    const stream = program.open(index, options)
    for (let instruction = stream.next(); instruction; instruction = stream.next()) {
      if (instruction.kind === Kind.mark) continue
      if (++effort > maxEffort) return { hazards: hazards.all(), isWhole: false }
      const work = tileWorkOf(instruction)
      const { role, target } = work
      let behind = role === 'load' ? counted.load + 1 : 0
      for (const { first, count } of work.sources)
        for (let at = first; at < first + count; at++) behind = Math.max(behind, loadBehind[at])
      if (target) loadBehind.fill(behind, target.first, target.first + target.count)
      if (role === 'commit') counted.copy++
      if (role === 'wait')
        awaited[work.awaited] = Math.max(awaited[work.awaited], counted[work.awaited] - work.leaves)
      if (role !== 'load' && role !== 'store' && role !== 'copy') continue

      const tick = role === 'copy' ? counted.copy + 1 : ++counted[role]
      const isOutward = role === 'copy' && shared.has(work.write!.space)
      const lane = index * LANES.length + (isOutward ? OUTWARD_COPIES : LANES.indexOf(role))
      const { name, site } = instruction
      const pipe = program.chip.cores[kind].pipes[instruction.pipe]
      const isOrdered = (earlier: Access): boolean =>
        earlier.core === core &&
        (earlier.tick <= awaited[trafficOf(earlier)] ||
          (trafficOf(earlier) === 'load' && earlier.tick <= behind))
      const touch = (region: Region, mode: Access['mode']): void => {
        const shadow = shared.get(region.space) ?? local
        shadow.access({ core, pipe, name, site, region, mode, lane, tick }, isOrdered)
        effort += region.rows
      }
      if (work.read) touch(work.read, 'read')
      if (work.write) touch(work.write, 'write')
      for (const region of work.scattered ?? []) touch(region, role === 'load' ? 'read' : 'write')
    }
  }
  return { hazards: hazards.all(), isWhole: tracksWrites }
}
