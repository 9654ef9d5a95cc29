import { placeOfSite, type Site, type SourceFile } from '../../run/steps'

/** One end of a hazard. */
export interface HazardSide {
  core: string
  pipe: string
  /** The instruction's name. */
  instruction: string
  file?: string
  line?: number
}

export interface Hazard {
  kind: 'race' | 'unwritten-read' | 'flag-left-set'
  /** Describes the first occurrence. */
  message: string
  /** Occurrences between the same lines are counted together. */
  count: number
  sides: HazardSide[]
}

declare module '../../run/run' {
  interface RunSummary {
    hazards?: Hazard[]
    /** Short of `whole`, only races were looked for: in a part of a long run, or in the shared memory of some blocks. */
    hazardCoverage?: 'whole' | 'sample' | 'shared-memory'
  }
}

export interface Culprit {
  core: string
  pipe: string
  name: string
  site: Site
}

const MAX_HAZARDS = 100

/** Collects hazards, one for each kind and set of lines. */
export class HazardList {
  private readonly byKey = new Map<string, Hazard>()

  constructor(private readonly sources: SourceFile[]) {}

  /** `describe` gets a phrase for each culprit, such as "Add on V of core 0 (add.ts:12)". */
  add(
    kind: Hazard['kind'],
    subject: string,
    culprits: Culprit[],
    describe: (...phrases: string[]) => string,
  ): void {
    const key = `${kind} ${subject} ${culprits.map(({ site }) => site).sort()}`
    const known = this.byKey.get(key)
    if (known) known.count++
    if (known || this.byKey.size === MAX_HAZARDS) return
    const sides = culprits.map(({ core, pipe, name, site }) => ({
      core,
      pipe,
      instruction: name,
      ...placeOfSite(this.sources, site),
    }))
    const phrases = sides.map(
      ({ core, pipe, instruction, file, line }) =>
        `${instruction} on ${pipe} of ${core}${file ? ` (${file}:${line})` : ''}`,
    )
    this.byKey.set(key, { kind, message: describe(...phrases), count: 1, sides })
  }

  all(): Hazard[] {
    return [...this.byKey.values()]
  }
}
