import { Kind, type Instruction } from './instruction'

export interface StuckPipe {
  core: string
  pipe: string
  /** What it waits for, in words. */
  waitsFor: string
  site: number
}

/** Nothing can move, yet instructions are left. The loader's `locate` writes the full message. */
export class Deadlock extends Error {
  constructor(readonly stuck: StuckPipe[]) {
    super(
      `Deadlock: ${stuck.map(({ core, pipe, waitsFor }) => `${core} ${pipe} waits for ${waitsFor}`).join('; ')}`,
    )
  }
}

export function stuckAt(core: string, pipe: string, { kind, name, site }: Instruction): StuckPipe {
  const waitsFor = kind === Kind.wait ? `flag ${name}` : kind === Kind.await ? `cross-core ${name}` : name
  return { core, pipe, waitsFor, site }
}
