import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import type { Timing } from '../accuracy/time-request'

/** What differs from board to board, and what is least often published. */
const FITTED_BY_DEFAULT = [
  /^clockMHz$/,
  /^launchNs\.plain$/,
  /^cores\.\w+\.(start|coldStart|warmStart)GapNs$/,
  /^links\.\w+\.(bytesPerNs|turnaroundCost)$/,
  /^cache\.(bytes|missBytesPerCycle|missLatencyNs)$/,
  /^dialect\.librarySetupCycles\./,
]

export function figureOf(chip: Chip, path: string): number | undefined {
  if (!Object.hasOwn(chip.provenance, path)) return undefined
  const value = path.split('.').reduce<unknown>((tree, key) => (tree as Record<string, unknown>)?.[key], chip)
  return typeof value === 'number' ? value : undefined
}

/** The named figures, or else the usual ones. A figure is fitted by a factor, so it must be above 0. */
export function figuresToFit(chip: Chip, named: string[] = []): string[] {
  const paths = [...new Set(named.map((path) => path.replace(/^chip\./, '')))]
  for (const path of paths) {
    if (!figureOf(chip, path))
      throw new InputError(`${chip.id} has no figure ${path} above 0 that could be fitted.`)
    if (/\.(count|queueDepth|alignBytes|lineBytes)$|\.memories\.|^residentKernels$/.test(path))
      throw new InputError(`${path} is a count, and is set in a chip file rather than fitted.`)
  }
  if (paths.length > 0) return paths
  const linkedPaths = Object.keys(chip.paths).filter((name) => chip.paths[name].link)
  return [
    ...Object.keys(chip.provenance).filter((path) => FITTED_BY_DEFAULT.some((pattern) => pattern.test(path))),
    ...linkedPaths.flatMap((name) => [`paths.${name}.bytesPerCycle`, `paths.${name}.latencyNs`]),
  ].filter((path) => figureOf(chip, path))
}

/** Paid once at the start of a task, and so lost in one that is longer than `LONG_TASK_US`. */
const START_COSTS = /^launchNs|GapNs$|SetupCycles/
const LONG_TASK_US = 300

/** False where a simulation cannot depend on the figure, or hardly does. */
export function mayMatter(path: string, { used, simulatedUs }: Timing): boolean {
  if (START_COSTS.test(path) && simulatedUs > LONG_TASK_US) return false
  const [section, name] = path.split('.')
  return section === 'cores' || section === 'paths' ? used.has(name.replace('>', '→')) : true
}

/** Lays fitted figures into the content of a chip file. */
export function withFitted(content: object, values: Record<string, number>, fittedTo: string): object {
  const result = structuredClone(content)
  for (const [path, value] of Object.entries(values)) {
    const keys = path.split('.')
    const holder = keys
      .slice(0, -1)
      .reduce((tree, key) => (tree[key] ??= {}) as typeof tree, result as Record<string, unknown>)
    holder[keys.at(-1)!] = { value, fitted: fittedTo }
  }
  return result
}
