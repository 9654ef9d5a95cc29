import { z } from 'zod'

export const MAX_RANKS = 4096

const positive = z.number().positive()
const cost = z.number().nonnegative().default(0)
const share = positive.max(1).default(1)
const ranks = z.int().positive().max(MAX_RANKS)
const node = z.union([z.int().nonnegative(), z.string().min(1)])

const linkType = z.strictObject({
  /** One way. Both directions carry this at once. */
  bytesPerNs: positive,
  /** The part of that rate which is left for data. */
  efficiency: share,
  latencyNs: cost,
})

/** What a topology's file holds under `dialect`. */
export const fabricSchema = z
  .strictObject({
    linkTypes: z.record(z.string(), linkType),
    server: z
      .strictObject({ ranks: ranks.max(256), wiring: z.enum(['mesh', 'switch']), link: z.string() })
      .optional(),
    /** Every rank has one port on its leaf. The spines are one switch, which a leaf reaches over one wide link. */
    clos: z
      .strictObject({
        servers: ranks,
        serversPerLeaf: ranks,
        oversubscription: positive.default(1),
        link: z.string(),
      })
      .optional(),
    /** In place of `server` and `clos`. A number is a rank, and a name is a switch. */
    graph: z
      .strictObject({
        ranks,
        ranksPerServer: ranks.optional(),
        switches: z.array(z.string().min(1)).max(MAX_RANKS).default([]),
        links: z.array(
          z.strictObject({ from: node, to: node, link: z.string(), oneWay: z.boolean().default(false) }),
        ),
      })
      .optional(),
    /** 1 if switches copy a MultiWrite themselves. */
    switchMulticast: z.literal([0, 1]).default(0),
    packetBytes: z
      .int()
      .min(MAX_RANKS / 4)
      .default(4096),
    /** A rank that forwards in software: it wakes, then receives each packet and makes each copy of it in turn. */
    relay: z.strictObject({ wakeNs: cost, receiveNs: cost, copyNs: cost }).prefault({}),
    /** Between each rank and its host. Memory that is not pinned gets `pageableShare` of the rate. */
    hostLink: linkType.extend({ pageableShare: share }).optional(),
    /** Of a copy within one rank's memory. */
    localCopyBytesPerNs: positive.optional(),
  })
  .refine(({ server, clos, graph }) => (graph ? !server && !clos : server), {
    message: 'give either server, with or without clos, or graph (null removes an inherited one)',
  })

export type FabricFigures = z.output<typeof fabricSchema>
