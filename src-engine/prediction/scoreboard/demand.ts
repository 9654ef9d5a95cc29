import { Kind, NO_LINK } from '../../program/instruction'
import type { StreamOptions } from '../../program/program'
import { tileWorkOf, type Role, type ScoreboardProgram } from '../../program/scoreboard/program'
import type { Site } from '../../run/steps'

/** A copy of `requests` requests, of which `outstanding` can be in flight, one sent each `interval`. */
function copyCycles(requests: number, latency: number, outstanding: number, interval = 1): number {
  if (outstanding * interval > latency) return latency + requests * interval
  return latency * Math.ceil(requests / outstanding) + (requests % outstanding || outstanding) * interval
}

/** What one core asks of its block, counted from its instructions. Times are in cycles. */
export interface Demand {
  /** By pipe. */
  busyCycles: number[]
  cyclesByRole: Partial<Record<Role, number>>
  linkBytes: number[]
  /** The register that is refilled most: its loads, each from the read of the old value to the use of the new. */
  reload: { cycles: number; loads: number }
  /** Copies that the core sits out, and copies that share their time with the groups left in flight. */
  serialCopyCycles: number
  overlappedCopyCycles: number
  groups: number
  /** The most groups in flight, which is the number of buffers. */
  buffers: number
  largestGroup: { bytes: number; cycles: number }
  /** Loads that are first used after a load that was issued later. */
  loadsOutOfOrder: number
  loads: number
  registers: number
  loadedRegisters: number
  /** Of each role, the line that holds its unit longest. */
  sites: Partial<Record<Role | 'conflict', Site>>
}

export function demandOf(program: ScoreboardProgram, core: number, options: StreamOptions): Demand {
  const { figures, chip } = program
  const { pipes, dispatchCycles } = chip.cores[program.cores[core].kind]
  const demand: Demand = {
    busyCycles: pipes.map(() => 0),
    cyclesByRole: {},
    linkBytes: Object.keys(chip.links).map(() => 0),
    reload: { cycles: 0, loads: 0 },
    serialCopyCycles: 0,
    overlappedCopyCycles: 0,
    groups: 0,
    buffers: 1,
    largestGroup: { bytes: 0, cycles: 0 },
    loadsOutOfOrder: 0,
    loads: 0,
    registers: 0,
    loadedRegisters: 0,
    sites: {},
  }
  const reloads = new Map<number, { cycles: number; loads: number; count: number }>()
  const heaviest: Partial<Record<Role | 'conflict', number>> = {}
  const note = (key: Role | 'conflict', site: Site, cycles: number): void => {
    if (cycles > (heaviest[key] ?? 0)) [heaviest[key], demand.sites[key]] = [cycles, site]
  }
  /** By register, the number of the load that filled it, until its first use. */
  const unused = new Float64Array(figures.registers)
  let [loadNumber, latestUsed, unawaitedCycles] = [0, 0, 0]
  const group = { bytes: 0, holdCycles: 0, latency: 0 }

  const stream = program.open(core, options)
  for (let instruction = stream.next(); instruction; instruction = stream.next()) {
    if (instruction.kind === Kind.mark) continue
    const work = tileWorkOf(instruction)
    const { role, target, holdCycles } = work
    const { weight } = instruction.scope
    demand.busyCycles[0] += dispatchCycles * weight
    demand.busyCycles[instruction.pipe] += holdCycles * weight
    demand.cyclesByRole[role] = (demand.cyclesByRole[role] ?? 0) + holdCycles * weight
    if (work.link !== NO_LINK) demand.linkBytes[work.link] += work.linkBytes * weight
    if (target) demand.registers = Math.max(demand.registers, target.first + target.count)
    note(role, instruction.site, holdCycles * weight)
    note('conflict', instruction.site, work.conflictCycles * weight)
    let latestHere = latestUsed
    for (const { first } of work.sources) {
      if (unused[first] > 0 && unused[first] < latestUsed) demand.loadsOutOfOrder += weight
      latestHere = Math.max(latestHere, unused[first])
      unused[first] = 0
    }
    latestUsed = latestHere

    if (role === 'load') {
      const { first, count } = target!
      let reload = reloads.get(first)
      if (!reload) reloads.set(first, (reload = { cycles: 0, loads: 0, count }))
      reload.cycles += (figures.reloadCycles + holdCycles + work.latencyCycles) * weight
      reload.loads += weight
      demand.loads += weight
      unused[first] = ++loadNumber
    } else if (role === 'copy') {
      group.bytes += work.linkBytes
      group.holdCycles += holdCycles
      group.latency = work.latencyCycles
    } else if (role === 'commit' && group.bytes > 0) {
      const requests = group.bytes / figures.copyRequestBytes
      const cycles = copyCycles(
        requests,
        group.latency,
        figures.copiesOutstanding,
        group.holdCycles / requests,
      )
      unawaitedCycles += cycles * weight
      demand.groups += weight
      if (group.bytes > demand.largestGroup.bytes) demand.largestGroup = { bytes: group.bytes, cycles }
      group.bytes = group.holdCycles = 0
    } else if (role === 'wait' && work.awaited === 'copy') {
      if (work.leaves === 0) demand.serialCopyCycles += unawaitedCycles
      else demand.overlappedCopyCycles += unawaitedCycles / work.leaves
      demand.buffers = Math.max(demand.buffers, work.leaves + 1)
      unawaitedCycles = 0
    }
  }
  demand.serialCopyCycles += unawaitedCycles
  for (const reload of reloads.values()) {
    demand.loadedRegisters += reload.count
    if (reload.cycles > demand.reload.cycles) demand.reload = reload
  }
  return demand
}
