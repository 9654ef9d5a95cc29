import { InputError } from '../errors'
import { parseFields } from '../fields'
import { BASES, chipSchema, type Chip, type Provenance } from './schema'

type Tree = Record<string, unknown>

export interface ChipFile {
  /** Names the file in messages, and is what `extends` is relative to. */
  path: string
  content: unknown
}

export type ChipFileReader = (idOrPath: string, from?: ChipFile) => ChipFile
export type Overrides = Record<string, string | number>

/** A topology also holds the chip that each of its ranks is. */
export type ChipWithMember = Chip & { member?: Chip }

const MEMBER_PATH = /^(chip\.)?member\./
const UNSTATED: Provenance = { basis: 'assumed', note: 'the file gives no source' }
const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** Lays one file's figures over `target`. A basis on an object holds for every figure inside it. */
function overlay(
  target: Tree,
  source: Tree,
  path: string,
  inherited: Provenance,
  provenance: Chip['provenance'],
): void {
  for (const [key, entry] of Object.entries(source)) {
    if (key === '__proto__' || (BASES as readonly string[]).includes(key)) continue
    const basis = basisOf(entry) ?? inherited
    const value = isTree(entry) && 'value' in entry ? entry.value : entry
    if (value === null) {
      delete target[key]
    } else if (isTree(value)) {
      if (!Object.hasOwn(target, key) || !isTree(target[key])) target[key] = {}
      overlay(target[key] as Tree, value, `${path}${key}.`, basis, provenance)
    } else {
      target[key] = value
      if (typeof value === 'number') provenance[path + key] = basis
    }
  }
}

function basisOf(entry: unknown): Provenance | undefined {
  if (!isTree(entry)) return undefined
  const basis = BASES.find((name) => name in entry)
  return basis && { basis, note: String(entry[basis]) }
}

function applyOverride(figures: Tree, path: string, text: string | number): void {
  const keys = path.split('.')
  let holder = figures
  for (const [depth, key] of keys.entries()) {
    const current = Object.hasOwn(holder, key) ? holder[key] : undefined
    if (depth < keys.length - 1 && isTree(current)) {
      holder = current
    } else if (depth === keys.length - 1 && typeof current === 'number') {
      if (String(text).trim() === '' || Number.isNaN(Number(text)))
        throw new InputError(`The override of ${path} must be a number, not "${text}".`)
      holder[key] = Number(text)
    } else {
      const choices = Object.keys(depth === keys.length - 1 && isTree(current) ? current : holder).join(', ')
      throw new InputError(`The chip has no figure ${path}. At that level it has: ${choices}.`)
    }
  }
}

/** Follows `extends`, splits figures from their provenance, applies overrides and checks the result. */
export function resolveChip(
  idOrPath: string,
  read: ChipFileReader,
  overrides: Overrides = {},
): ChipWithMember {
  return withOverrides(readChip(idOrPath, read), overrides)
}

/** `topology` is the file that names this chip as its member. */
function readChip(idOrPath: string, read: ChipFileReader, topology?: ChipFile): ChipWithMember {
  const lineage: (ChipFile & { content: Tree })[] = []
  for (let next: unknown = idOrPath; next !== undefined; next = lineage.at(-1)?.content.extends) {
    if (typeof next !== 'string')
      throw new InputError(`${lineage.at(-1)?.path}: extends must be a chip id or a file name.`)
    const { path, content } = read(next, lineage.at(-1) ?? topology)
    if (!isTree(content)) throw new InputError(`${path}: a chip file holds one JSON object.`)
    if (lineage.some((file) => file.path === path))
      throw new InputError(`${path}: extends leads back to this file.`)
    lineage.push({ path, content })
  }

  const merged: Tree = {}
  const provenance: Chip['provenance'] = {}
  for (const { content } of lineage.toReversed()) {
    const { extends: _extends, member: _member, ...figures } = content
    overlay(merged, figures, '', basisOf(content) ?? UNSTATED, provenance)
  }
  // A variant never takes the identity of its base.
  const [id, ...ancestors] = lineage.map(
    ({ path, content }) => content.id ?? path.replace(/^.*[\\/]|\.json$/g, ''),
  )
  const figures = parseFields(chipSchema, { ...merged, id, name: lineage[0].content.name }, lineage[0].path)
  const chip = { ...figures, provenance, ancestors: ancestors.map(String) }
  const naming = lineage.find(({ content }) => content.member !== undefined)
  if (!naming) return chip
  if (topology || typeof naming.content.member !== 'string') {
    throw new InputError(`${naming.path}: member must name a single chip, by its id or its file.`)
  }
  return { ...chip, member: readChip(naming.content.member, read, naming) }
}

/** A copy of the chip with some figures changed. A path may start with `chip.`, or with `member.` for a topology's chips. */
export function withOverrides(chip: ChipWithMember, overrides: Overrides): ChipWithMember {
  if (Object.keys(overrides).length === 0) return chip
  const { provenance, ancestors, member, ...figures } = structuredClone(chip)
  const memberOverrides: Overrides = {}
  for (const [written, value] of Object.entries(overrides)) {
    if (member && MEMBER_PATH.test(written)) {
      memberOverrides[written.replace(MEMBER_PATH, '')] = value
      continue
    }
    const path = written.replace(/^chip\./, '')
    applyOverride(figures, path, value)
    provenance[path] = { basis: 'assumed', note: 'overridden for this run' }
  }
  const changed = { ...parseFields(chipSchema, figures, 'Bad chip override'), provenance, ancestors }
  return member ? { ...changed, member: withOverrides(member, memberOverrides) } : changed
}
