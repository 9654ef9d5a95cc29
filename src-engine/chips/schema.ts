import { z } from 'zod'

const positive = z.number().positive()
const count = z.int().positive()
const cost = z.number().nonnegative().default(0)

const memory = z.strictObject({
  bytes: count,
  alignBytes: count.default(1),
  /** Blocks of `blockBytes` go round the groups; a group changes bank every `spanBytes` of address. */
  banks: z.strictObject({ groups: count.max(1024), blockBytes: count, spanBytes: count }).optional(),
})

const coreKind = z.strictObject({
  count: count.max(4096),
  /** The first pipe reads the program and hands instructions to the others. */
  pipes: z.array(z.string()).min(1).max(16),
  memories: z.record(z.string(), memory),
  dispatchCycles: cost,
  flagDispatchCycles: cost,
  flagLatencyCycles: cost,
  queueDepth: count.max(1024),
  /** Each core of this kind starts so long after the core before it. */
  startGapNs: cost,
  /** The gap for a library's operator, whose code the cores take turns to fetch, and the gap if they still hold it. */
  coldStartGapNs: z.number().nonnegative().optional(),
  warmStartGapNs: z.number().nonnegative().optional(),
})

const path = z.strictObject({
  pipe: z.string(),
  bytesPerCycle: positive,
  /** Holds the pipe before any data moves. */
  initNs: cost,
  /** Data lands this long after the pipe is free for its next instruction. */
  latencyNs: cost,
  /** No row of a strided copy takes less. */
  rowCycles: cost,
  /** What each row adds when the rows lie no whole number of 32-byte blocks apart in global memory. */
  unalignedRowCycles: cost,
  /** No atomic update along this path takes less. */
  atomicCycles: cost,
  /** The rate of a copy that changes the layout on its way, where that is lower. */
  reformatBytesPerCycle: positive.optional(),
  /** The shared link that the data crosses, if any. */
  link: z.string().optional(),
})

const link = z.strictObject({
  bytesPerNs: positive,
  /** A written byte takes as long as this many read ones. */
  writeCost: positive.default(1),
  /** Added to that for a write-back amid reads, since the memory has to turn its bus round. */
  turnaroundCost: cost,
  /** A full link is divided anew only between segments of this size. */
  segmentBytes: cost,
  /** One for the chip, or one for each block of cores. */
  scope: z.enum(['chip', 'block']).default('chip'),
})

const unit = z.strictObject({
  pipe: z.string(),
  initCycles: cost,
  /** Cycles per step, by operation and then by dtype; `any` stands for every dtype. */
  cycles: z.record(z.string(), z.record(z.string(), positive)),
})

export const chipSchema = z
  .strictObject({
    id: z.string().min(1),
    name: z.string().optional(),
    family: z.string().min(1),
    clockMHz: positive,
    /** What a task costs beyond its instructions and its cores' start gaps, by kind of launch. */
    launchNs: z.object({ plain: z.number().nonnegative() }).catchall(z.number().nonnegative()),
    globalMemoryBytes: positive.optional(),
    cores: z.record(z.string(), coreKind).default({}),
    /** Keyed `FROM>TO`. A copy with no path here is illegal. */
    paths: z.record(z.string().regex(/^\w+>\w+$/), path).default({}),
    links: z.record(z.string(), link).default({}),
    /** A write-back cache in front of global memory. Hits cross `link` in place of their path's. */
    cache: z
      .strictObject({
        bytes: positive,
        lineBytes: count,
        link: z.string(),
        /** What one core can keep in flight holds a read that misses to this rate. */
        missBytesPerCycle: positive.optional(),
        /** A read that misses lands so much later. */
        missLatencyNs: z.number().nonnegative().optional(),
        /** Atomic updates cross this link instead, if there is one. */
        atomicLink: z.string().optional(),
      })
      .optional(),
    /** How many of the latest kernels still have their code in the cores. */
    residentKernels: z.int().nonnegative().optional(),
    units: z.record(z.string(), unit).default({}),
    /** Figures that only the family's dialect reads, and checks. */
    dialect: z.record(z.string(), z.unknown()).default({}),
  })
  .superRefine((chip, context) => {
    const pipes = Object.values(chip.cores).flatMap((kind) => kind.pipes)
    const expect = (name: string | undefined, known: string[], ...path: string[]): void => {
      if (name === undefined || known.includes(name)) return
      context.addIssue({
        code: 'custom',
        path,
        message: `"${name}" is not one of ${[...new Set(known)].join(', ')}`,
      })
    }
    for (const [name, { pipe, link }] of Object.entries(chip.paths)) {
      expect(pipe, pipes, 'paths', name, 'pipe')
      expect(link, Object.keys(chip.links), 'paths', name, 'link')
    }
    for (const [name, { pipe }] of Object.entries(chip.units)) expect(pipe, pipes, 'units', name, 'pipe')
    expect(chip.cache?.link, Object.keys(chip.links), 'cache', 'link')
    expect(chip.cache?.atomicLink, Object.keys(chip.links), 'cache', 'atomicLink')
  })

export const BASES = ['published', 'fitted', 'assumed'] as const

/** Where a figure comes from: its source, what it was fitted to, or why it was assumed. */
export interface Provenance {
  basis: (typeof BASES)[number]
  note: string
}

export type Chip = z.output<typeof chipSchema> & {
  /** By the figure's dotted path. */
  provenance: Record<string, Provenance>
  /** The ids of the files that this one extends, nearest first. */
  ancestors: string[]
}
export type CoreKind = z.output<typeof coreKind>
export type Path = z.output<typeof path>
export type Banks = NonNullable<z.output<typeof memory>['banks']>

export const cycleNsOf = (chip: Chip): number => 1000 / chip.clockMHz
