import { resolveChip } from '@engine/chips/resolve'
import { loadKernel } from '@engine/dialects/load-kernel'
import { profile, type ProfileRequest } from '@engine/profiling/profile'
import { readImport } from '@main/catalog/kernel-files'
import { loadChip } from '@main/catalog/chips'

/** Round figures: links of 10 B/ns and 100 ns, launches of 1 us, and 910B4s as ranks. */
export function topologyOf(dialect: object, launchNs: object = { plain: 1000, graph: 3000, event: 0 }) {
  const figures = {
    linkTypes: { wire: { bytesPerNs: 10, latencyNs: 100 }, slow: { bytesPerNs: 2 } },
    hostLink: { bytesPerNs: 4, pageableShare: 0.5 },
    localCopyBytesPerNs: 100,
    ...dialect,
  }
  const content = { family: 'fabric', clockMHz: 1000, launchNs, dialect: figures }
  return { ...resolveChip('test', () => ({ path: 'test.json', content })), member: loadChip('ascend-910b4') }
}

export const mesh = (ranks: number) => topologyOf({ server: { ranks, wiring: 'mesh', link: 'wire' } })

/** Links are `[from, to]` or `[from, to, type]`. Names are switches. */
export function graph(ranks: number, links: (number | string)[][], figures: object = {}) {
  const switches = [
    ...new Set(links.flatMap((link) => link.slice(0, 2)).filter((end) => typeof end === 'string')),
  ]
  const edges = links.map(([from, to, link = 'wire']) => ({ from, to, link }))
  return topologyOf({ graph: { ranks, switches, links: edges }, ...figures })
}

/** Profiles a job whose `build` has this body. The body starts on line 2 of `fabric/test.ts`. */
export function profileJob(chip, buildBody: string, options: Partial<ProfileRequest> = {}) {
  const imports =
    "import { defineKernel, routeTokens } from 'pipescope/fabric'; import add from '../ascend/add';"
  const text = `${imports} export default defineKernel({ build({ job }) {\n${buildBody}\n} })`
  return profile(loadKernel({ path: 'fabric/test.ts', text }, readImport), chip, {
    kernel: 'test.ts',
    ...options,
  })
}

/** A job of one exchange. `x` has 1000 bytes of input and `y` as many of room, on each rank. */
export function profileWrites(chip, writes: string, options: Partial<ProfileRequest> = { without: ['all'] }) {
  return profileJob(
    chip,
    `const x = job.input('x', 'uint8', 1000), y = job.output('y', 'uint8', 1000)
     return { host(h) { h.queue().exchange('writes', (c) => { ${writes} }) } }`,
    options,
  )
}

export const timeNs = (run) => run.summary.simulatedUs * 1000

export const channelOf = (run, name: string) => run.parts.fabric.channels.find((use) => use.name === name)
