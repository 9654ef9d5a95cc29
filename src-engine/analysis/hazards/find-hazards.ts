import { sum } from '../../arithmetic'
import type { Instruction } from '../../program/instruction'
import { Meetings } from '../../program/meetings'
import type { Region, Space } from '../../program/memory'
import { pipesOf, type QueuedProgram, type StreamOptions } from '../../program/program'
import type { SourceFile } from '../../run/steps'
import type { AccessMode, IsOrdered, ShadowListener } from './access'
import { OrderedCore, type Walk } from './happens-before'
import { HazardList, type Hazard } from './hazard'
import { LocalShadow } from './local-shadow'
import { SharedShadow } from './shared-shadow'

/** Cores take turns, so that a search that is cut short has seen the start of each. */
const TURN_INSTRUCTIONS = 512
const VERBS: Record<AccessMode, string> = { read: 'reads', write: 'writes', atomic: 'updates' }

export interface HazardSearch extends Pick<StreamOptions, 'sampling' | 'onBatch'> {
  sources: SourceFile[]
  /** The search stops after so many instructions, or so many runs of bytes in shared memory. */
  maxEffort: number
}

function listenerFor(hazards: HazardList): ShadowListener {
  return {
    onRace(earlier, later, address) {
      const { name } = later.region.space
      hazards.add(
        'race',
        name,
        [earlier, later],
        (a, b) =>
          `${a} ${VERBS[earlier.mode]} byte ${address} of ${name} and ${b} ${VERBS[later.mode]} it, with nothing to order them.`,
      )
    },
    onUnwritten(access, address) {
      const { name } = access.region.space
      hazards.add(
        'unwritten-read',
        name,
        [access],
        (reader) => `${reader} ${VERBS[access.mode]} byte ${address} of ${name}, which nothing has written.`,
      )
    },
  }
}

/**
 * Finds races, reads of unwritten memory and flags left set, by happens-before rather than by one timing.
 * Skipped iterations may write or wait, so a sampled search reports only races.
 */
export function findHazards(
  program: QueuedProgram,
  search: HazardSearch,
  writtenInputs = new Set<Space>(),
): { hazards: Hazard[]; isWhole: boolean } {
  const { sampling, onBatch, maxEffort } = search
  const hazards = new HazardList(search.sources)
  const listener = listenerFor(hazards)
  const preset = new Set(
    program.tensors.filter(({ role, fill }) => role === 'input' || fill).map(({ space }) => space),
  )
  // Most traffic is reads of inputs, which cannot race unless the kernel also writes them.
  const readOnly = new Set(
    program.tensors.filter(({ role }) => role === 'input').map(({ space }) => space),
  ).difference(writtenInputs)
  const knownWritten = writtenInputs.size
  const shadows = new Map<Space, (LocalShadow | SharedShadow)[]>()
  const sharedShadows: SharedShadow[] = []

  function shadowOf(space: Space, core: OrderedCore): LocalShadow | SharedShadow {
    if (!shadows.has(space)) shadows.set(space, [])
    const copies = shadows.get(space)!
    if (space.scope === 'core')
      return (copies[core.firstLane] ??= new LocalShadow(space.bytes, !sampling, listener))
    const owner = space.scope === 'block' ? core.spec.block : 0
    if (!copies[owner])
      sharedShadows.push((copies[owner] = new SharedShadow(!sampling && !preset.has(space), listener)))
    return copies[owner]
  }

  function touch(
    core: OrderedCore,
    { pipe, name, site }: Instruction,
    tick: number,
    isOrdered: IsOrdered,
    region: Region | undefined,
    mode: AccessMode,
  ): void {
    if (!region || region.bytes === 0) return
    if (!readOnly.has(region.space)) {
      const access = {
        region,
        mode,
        lane: core.firstLane + pipe,
        tick,
        core: core.spec.name,
        pipe: core.pipes[pipe],
        name,
        site,
      }
      shadowOf(region.space, core).access(access, isOrdered)
    } else if (mode !== 'read') {
      writtenInputs.add(region.space)
    }
  }

  const walk: Walk = {
    laneCount: 0,
    meetings: new Meetings(program.blocks),
    knowledge: new WeakMap(),
    onWork(core, instruction, tick, isOrdered) {
      const { read, read2, read3, write, atomic } = instruction.work!
      touch(core, instruction, tick, isOrdered, read, 'read')
      touch(core, instruction, tick, isOrdered, read2, 'read')
      touch(core, instruction, tick, isOrdered, read3, 'read')
      touch(core, instruction, tick, isOrdered, write, atomic ? 'atomic' : 'write')
    },
  }
  const cores = program.cores.map((spec, index) => {
    const pipes = pipesOf(program, spec)
    walk.laneCount += pipes.length
    return new OrderedCore(
      walk,
      index,
      spec,
      pipes,
      walk.laneCount - pipes.length,
      program.open(index, { sampling, onBatch }),
    )
  })

  let instructions = 0
  for (
    let taken = 1;
    taken > 0 && Math.max(instructions, sum(sharedShadows.map(({ effort }) => effort))) < maxEffort;
    instructions += taken
  ) {
    taken = sum(cores.map((core) => core.advance(TURN_INSTRUCTIONS)))
    if (writtenInputs.size > knownWritten) return findHazards(program, search, writtenInputs)
  }

  const isWhole = !sampling && cores.every(({ isDone }) => isDone)
  for (const core of isWhole ? cores : []) {
    for (const { name, pipe, site } of core.leftoverSets()) {
      const culprit = { core: core.spec.name, pipe: core.pipes[pipe], name: `Flag ${name}`, site }
      hazards.add(
        'flag-left-set',
        '',
        [culprit],
        (flag) =>
          `${flag} is still set when the kernel ends, so the next kernel's first wait would pass too early.`,
      )
    }
  }
  return { hazards: hazards.all(), isWhole }
}
