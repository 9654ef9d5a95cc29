import type { Instruction } from '../../program/instruction'
import type { Space } from '../../program/memory'
import { isLoad, type EditLog } from './edits'
import { isSamePlace, mayOverlap } from './regions'

const MAX_REMEMBERED_LOADS = 128

/** Drops each load whose data is still where the same line last put it. An edit's size is its bytes. */
export function dropRepeatedLoads(list: Instruction[], readOnly: Set<Space>, edits: EditLog): Instruction[] {
  const intact: Instruction[] = []
  return list.filter((instruction) => {
    const { work, site } = instruction
    if (!work?.write) return true
    const { read, write } = work
    const isInvariant = isLoad(instruction) && readOnly.has(read!.space)
    const repeats = (earlier: Instruction): boolean =>
      earlier.site === site &&
      isSamePlace(earlier.work!.write!, write) &&
      isSamePlace(earlier.work!.read!, read!)
    if (isInvariant && intact.some(repeats)) {
      edits.note(instruction, work.amount)
      return false
    }
    for (let at = intact.length - 1; at >= 0; at--)
      if (mayOverlap(intact[at].work!.write!, write)) intact.splice(at, 1)
    if (isInvariant && intact.push(instruction) > MAX_REMEMBERED_LOADS) intact.shift()
    return true
  })
}
