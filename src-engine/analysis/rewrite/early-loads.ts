import { DISPATCHER, Kind, type Instruction } from '../../program/instruction'
import { AccessLog } from './access-log'
import { isLoad, type EditLog } from './edits'

/** A load may need what another core has signalled, or an address that the dispatcher has read from memory. */
const holdsLoadsBack = ({ kind, pipe, work }: Instruction): boolean =>
  kind === Kind.await || (pipe === DISPATCHER && work?.read !== undefined)

/** Moves each load up to the last instruction that it must follow. An edit's size is how many it passes. */
export function issueLoadsEarly(list: Instruction[], edits: EditLog): Instruction[] {
  const log = new AccessLog()
  const lastOnPipe: number[] = []
  let fence = -1
  const placed = list.map((instruction, index) => {
    const { pipe, work } = instruction
    let position = index
    if (isLoad(instruction) && pipe !== DISPATCHER) {
      position = log.lastConflict(work!, Math.max(fence, lastOnPipe[pipe] ?? -1))
      // A load that only keeps up with the one before it has passed nothing new.
      const isFollowing = index > 0 && list[index - 1].pipe === pipe
      if (!isFollowing && index - position > 1) edits.note(instruction, index - position - 1)
    }
    if (holdsLoadsBack(instruction)) fence = index
    if (work) log.add(instruction, position)
    lastOnPipe[pipe] = position
    return { instruction, position }
  })
  return placed.sort((a, b) => a.position - b.position).map(({ instruction }) => instruction)
}
