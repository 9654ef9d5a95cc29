import { Instruction, Work } from '../../program/instruction'
import type { Site } from '../../run/steps'

/** A copy of a work instruction with some of its costs or operands changed. */
export function edited(
  { kind, pipe, name, site, scope, work }: Instruction,
  changes: Partial<Work>,
): Instruction {
  const instruction = new Instruction(kind, pipe, name, site, scope)
  instruction.work = Object.assign(new Work(work!.resource, 0, 0), work, changes)
  return instruction
}

/** The instruction as if its work took `factor` times as long. A shared link still limits a transfer. */
export function scaled(instruction: Instruction, factor: number): Instruction {
  const { initNs, workNs, penaltyNs } = instruction.work!
  return edited(instruction, {
    initNs: initNs * factor,
    workNs: workNs * factor,
    penaltyNs: penaltyNs * factor,
  })
}

export const freeOfCost = (instruction: Instruction): Instruction =>
  edited(scaled(instruction, 0), { latencyNs: 0, linkBytes: 0 })

export function atPeak(instruction: Instruction): Instruction {
  const { amount, resource } = instruction.work!
  return edited(instruction, { initNs: 0, latencyNs: 0, penaltyNs: 0, workNs: amount / resource.peakPerNs })
}

export const isCopy = ({ work }: Instruction): boolean =>
  work?.resource.unit === 'B' && work.read !== undefined && work.write !== undefined

export const isLoad = (instruction: Instruction): boolean =>
  isCopy(instruction) && instruction.work!.read!.space.scope === 'chip' && !isStore(instruction)

export const isStore = (instruction: Instruction): boolean =>
  isCopy(instruction) && instruction.work!.write!.space.scope === 'chip'

export interface LineEdits {
  site: Site
  example: Instruction
  /** Over all cores, skipped iterations included. */
  count: number
  size: number
}

/** Which lines a rewrite touched. Each rewrite says what its `size` measures. */
export class EditLog {
  private readonly bySite = new Map<Site, LineEdits>()

  /** `scale` is how many cores each of those that are edited stands for. */
  constructor(private readonly scale = 1) {}

  note(instruction: Instruction, size = 1, weight = instruction.scope.weight * this.scale): void {
    const { site } = instruction
    let line = this.bySite.get(site)
    if (!line) this.bySite.set(site, (line = { site, example: instruction, count: 0, size: 0 }))
    line.count += weight
    line.size += size * weight
  }

  /** The largest first. */
  get lines(): LineEdits[] {
    return [...this.bySite.values()].sort((a, b) => b.size - a.size)
  }
}
