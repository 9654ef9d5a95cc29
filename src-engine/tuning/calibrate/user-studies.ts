import Papa from 'papaparse'
import { seededRandom } from '../../arithmetic'
import { InputError } from '../../errors'
import { NumberStyle } from '../../formats/tables/cells'
import type { OpenRun } from '../../run/run'
import { quantile } from '../accuracy/errors'
import type { Study, StudyRow } from '../accuracy/study'
import { operandsOf, operatorOf, operatorText, parseOperator } from '../estimate/operator'
import type { CacheMode } from '../estimate/schedule'

const HELD_OUT_SHARE = 1 / 3
const SPLIT_SEED = 1
const TIME_COLUMNS = ['timeus', 'medianus', 'measuredus', 'durationus', 'taskdurationus']

type Sample = Pick<StudyRow, 'operator' | 'request'> & { measuredUs: number }

const keyOf = ({ operator, request }: Omit<Sample, 'measuredUs'>): string =>
  operator ?? JSON.stringify(request)

const keyOfTitle = (title: string): string => title.toLowerCase().replaceAll(/[^a-z0-9]/g, '')

/** Repeats become one row at their median. */
function studyOf(title: string, chip: string, cache: CacheMode, samples: Sample[]): Study {
  const groups = Map.groupBy(samples, keyOf)
  const numbers = new Map([...groups.keys()].map((key, number) => [key, number]))
  return {
    id: title,
    title,
    description: '',
    credit: title,
    against: 'silicon',
    limits: {},
    request: { chip },
    cache,
    order: samples.map((sample) => numbers.get(keyOf(sample))).join(' '),
    rows: [...groups.values()].map((group) => ({
      ...group[0],
      measuredUs: quantile(
        group.map(({ measuredUs }) => measuredUs),
        0.5,
      ),
      fitted: true,
    })),
  }
}

/** Holds out a third of the distinct rows, the same third every time. A row that several studies share is on one side. */
export function withHeldOutRows(studies: Study[]): Study[] {
  const random = seededRandom(SPLIT_SEED)
  const shuffled = [...new Set(studies.flatMap(({ rows }) => rows.map(keyOf)))]
    .map((key) => ({ key, place: random() }))
    .sort((a, b) => a.place - b.place)
  const heldOut = new Set(
    shuffled.slice(0, Math.round(shuffled.length * HELD_OUT_SHARE)).map(({ key }) => key),
  )
  return studies.map((study) => ({
    ...study,
    rows: study.rows.map((row) => ({ ...row, fitted: !heldOut.has(keyOf(row)) })),
  }))
}

export function studyOfRun(run: OpenRun, chip: string, cache: CacheMode = 'sequence'): Study {
  const tasks = run.part('tasks')
  const samples = [...(tasks?.durNs.keys() ?? [])]
    .filter((task) => tasks!.durNs[task] > 0 && !tasks!.isCommunication[task])
    .map((task) => ({
      operator: operatorText(operatorOf(tasks!, task)),
      measuredUs: tasks!.durNs[task] / 1000,
    }))
  if (samples.length === 0) throw new InputError(`Run ${run.id} has no measured operators to fit to.`)
  return studyOf(run.summary.name, chip, cache, samples)
}

function sampleOf(cell: (...columns: string[]) => string): Omit<Sample, 'measuredUs'> {
  if (cell('operator')) return { operator: operatorText(parseOperator(cell('operator'))) }
  if (cell('kernel')) {
    const assignments = cell('params', 'parameters')
      .split(/[;\s]+/)
      .filter(Boolean)
    const params = Object.fromEntries(assignments.map((assignment) => assignment.split('=')))
    return { request: { kernel: cell('kernel'), variant: cell('variant') || undefined, params } }
  }
  const type = cell('optype', 'type')
  if (!type) throw new InputError('It needs a kernel, an operator, or an op_type with its shapes.')
  const [inputs, outputs] = ['input', 'output'].map((side) =>
    operandsOf(cell(`${side}shapes`), cell(`${side}dtypes`, `${side}datatypes`), cell(`${side}formats`)),
  )
  return { operator: operatorText({ type, inputs, outputs }) }
}

/** A row is a kernel with its parameters, or an operator with its shapes, and its time. */
export function studyOfTable(file: string, text: string, chip: string, cache: CacheMode = 'cold'): Study {
  const { data, meta } = Papa.parse<string[]>(text)
  const headerAt = data.findIndex((cells) => cells.some((title) => TIME_COLUMNS.includes(keyOfTitle(title))))
  if (headerAt < 0)
    throw new InputError(
      `${file} has no column time_us. Its first line is: ${data[0]?.join(', ') || '(empty)'}.`,
    )
  const [columns, lines] = [data[headerAt].map(keyOfTitle), data.slice(headerAt + 1)]
  const timeAt = columns.findIndex((name) => TIME_COLUMNS.includes(name))
  const numbers = new NumberStyle(
    lines.map((cells) => cells[timeAt] ?? ''),
    meta.delimiter,
  )
  const samples = lines.flatMap((cells, at): Sample[] => {
    if (cells.every((value) => value.trim() === '')) return []
    const cell = (...names: string[]): string =>
      cells[columns.findIndex((name) => names.includes(name))]?.trim() ?? ''
    try {
      const measuredUs = numbers.value(cell(...TIME_COLUMNS))
      if (!(measuredUs > 0 && measuredUs < Infinity))
        throw new InputError(`The time must be a number above 0, not "${cell(...TIME_COLUMNS)}".`)
      return [{ ...sampleOf(cell), measuredUs }]
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(error.message, { file, line: headerAt + at + 2 })
        : error
    }
  })
  if (samples.length === 0) throw new InputError(`${file} has no rows.`)
  return studyOf(file.replace(/^.*[\\/]/, ''), chip, cache, samples)
}
