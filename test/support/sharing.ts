import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Pages } from '@engine/run/pages'
import { resourcesFolder } from '@main/locations'
import { scratchFile, scratchFolder } from './scratch'

/** A kernel file that leaves the file `tripwire` behind whenever it is loaded. */
export function trippingKernel() {
  const folder = join(scratchFolder(), 'my secret project')
  const tripwire = join(folder, 'tripped')
  const source = `${readFileSync(join(resourcesFolder, 'kernels/ascend/bus-contention.ts'), 'utf8')}
// trade-secret
globalThis.process.getBuiltinModule('node:fs').writeFileSync(${JSON.stringify(tripwire)}, '')
`
  return { file: scratchFile('kernel.ts', source, folder), source, tripwire }
}

/** A part with its pages read, so that two can be compared. */
function unpaged(value: any): any {
  if (value instanceof Pages)
    return Array.from({ length: value.count }, (_, at) => Buffer.from(value.page(at)).toString())
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value
  if (Array.isArray(value)) return value.map(unpaged)
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, unpaged(inner)]))
}

/** All that a stored run holds, but for its place in the library. */
export function wholeRun(store: any, id: string) {
  const { summary, partNames, part } = store.open(id)
  return {
    summary: { ...summary, run: undefined, createdAt: undefined, isBaseline: undefined },
    parts: Object.fromEntries(partNames.map((name: string) => [name, unpaged(part(name))])),
  }
}
