import { DISPATCHER, Kind, type Instruction, type Work } from '../../program/instruction'
import { Region } from '../../program/memory'
import type { Site } from '../../run/steps'
import { AccessLog } from './access-log'
import type { EditLog } from './edits'

const OPERANDS = ['write', 'read', 'read2', 'read3'] as const
export type Operands = Pick<Work, (typeof OPERANDS)[number]>
type Join = (first: Region, second: Region) => Region | undefined

/** The second region's rows go on where those of the first end, at one stride. */
export const joinRows: Join = (first, second) => {
  const strided = [first, second].find(({ rows }) => rows > 1)
  const stride = strided?.rowStrideBytes ?? second.address - first.address
  const fits =
    stride >= 0 &&
    first.rowBytes === second.rowBytes &&
    second.address === first.address + first.rows * stride &&
    (second.rows === 1 || second.rowStrideBytes === stride)
  return fits
    ? new Region(first.space, first.address, first.rowBytes, first.rows + second.rows, stride)
    : undefined
}

/** The second region stands right beside the first. */
export const joinColumns: Join = ({ space, address, rowBytes, rows, rowStrideBytes }, second) => {
  const fits =
    second.address === address + rowBytes &&
    second.rows === rows &&
    (rows === 1 || (second.rowStrideBytes === rowStrideBytes && rowBytes + second.rowBytes <= rowStrideBytes))
  return fits ? new Region(space, address, rowBytes + second.rowBytes, rows, rowStrideBytes) : undefined
}

/** Undefined unless every operand joins in the same way. */
export function joinOperands(first: Work, second: Work, join: Join): Operands | undefined {
  const joined: Operands = { write: undefined, read: undefined, read2: undefined, read3: undefined }
  for (const operand of OPERANDS) {
    const [a, b] = [first[operand], second[operand]]
    if (!a && !b) continue
    if (!a || !b || a.space !== b.space || a.planes > 1 || b.planes > 1) return undefined
    if (!(joined[operand] = join(a, b))) return undefined
  }
  return joined
}

export interface Merging {
  picks(instruction: Instruction): boolean
  /** One instruction that does the work of both, if the machine has one. */
  merge(first: Instruction, second: Instruction): Instruction | undefined
  /** Where the merged instruction stands: at the first of its parts, or at the last. */
  at: 'first' | 'last'
  /** Merge only parts with no other pipe's work between them, which leaves the pipeline's stages as they are. */
  isTight?: boolean
}

/** Merges instructions of one line wherever none has to pass one that it depends on. Each edit is one instruction less. */
export function mergeInstructions(
  list: Instruction[],
  { picks, merge, at, isTight }: Merging,
  edits: EditLog,
): Instruction[] {
  const log = new AccessLog()
  const merged: Instruction[] = []
  const openAt = new Map<Site, number>()
  for (const instruction of at === 'first' ? list : list.toReversed()) {
    const { kind, pipe, site, name, work } = instruction
    if (kind === Kind.mark || kind === Kind.arrive || kind === Kind.await) openAt.clear()
    const isPicked = work !== undefined && picks(instruction)
    if (isTight && work && !isPicked && pipe !== DISPATCHER) openAt.clear()
    const position = isPicked ? openAt.get(site) : undefined
    if (position !== undefined && merged[position].name === name) {
      const whole =
        at === 'first' ? merge(merged[position], instruction) : merge(instruction, merged[position])
      if (whole && log.lastConflict(work!, position) === position) {
        merged[position] = whole
        log.add(instruction, position)
        edits.note(instruction)
        continue
      }
    }
    if (isPicked) openAt.set(site, merged.length)
    if (work) log.add(instruction, merged.length)
    merged.push(instruction)
  }
  return at === 'first' ? merged : merged.reverse()
}
