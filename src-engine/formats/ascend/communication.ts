import type { CommunicationOp, LinkUse, StepTime, Transfer } from '../../run/communication'
import { parseExactTime, type ExactTime } from '../exact-time'
import type { ImportLog } from '../import-log'
import type { Database, InputFile } from '../input'
import { cellText } from '../tables/cells'
import { columnKey } from '../tables/header'
import type { Table } from '../tables/table'
import { readJson } from '../text'
import { amountOf, recordAt } from './info-files'
import { tableRecords, type SqlRecord } from './sql'

const BYTES_PER_MB = 1e6
const SUMMARY_OP = /^Total Op Info/
const MATRIX_SAMPLE = /-(top\d+|middle|bottom\d+)$/

/** An op whose start is still on the source's clock. */
export type TimedOp = CommunicationOp & { start?: ExactTime }

const usOfMs = (ms: unknown): number => (amountOf(ms) ?? 0) * 1000
const stepOf = (key: unknown): string => String(key ?? '').replace(/^step/, '')

function transferOf(transport: unknown, megabytes: unknown, ms: unknown): Transfer {
  return {
    transport: String(transport),
    bytes: Math.round((amountOf(megabytes) ?? 0) * BYTES_PER_MB),
    transitUs: usOfMs(ms),
  }
}

/** SDMA is the engine that drives HCCS, PCIe and SIO, so its figures repeat theirs. */
function countedOnce(transfers: Transfer[]): Transfer[] {
  const used = transfers.filter(({ bytes }) => bytes > 0)
  const isItemised = used.some(({ transport }) => transport !== 'SDMA' && transport !== 'RDMA')
  return used.filter(({ transport }) => transport !== 'SDMA' || !isItemised)
}

/** The matrix lists samples of each operator's calls, and then their total. */
function totalsOnly(links: LinkUse[]): LinkUse[] {
  return links
    .filter(({ operator }) => !MATRIX_SAMPLE.test(operator) && !SUMMARY_OP.test(operator))
    .map((link) => ({ ...link, operator: link.operator.replace(/-total$/, '') }))
}

/** Both JSON files nest step, kind and `name@group`. */
function* entriesOf(
  file: InputFile,
): Generator<[Pick<CommunicationOp, 'step' | 'kind' | 'name' | 'group'>, Record<string, unknown>]> {
  for (const [step, kinds] of Object.entries(recordAt(readJson(file)))) {
    for (const kind of ['collective', 'p2p'] as const) {
      for (const [key, entry] of Object.entries(recordAt(kinds, kind))) {
        const [name, group = ''] = key.split('@')
        if (!SUMMARY_OP.test(name)) yield [{ step: stepOf(step), kind, name, group }, recordAt(entry)]
      }
    }
  }
}

export function readCommunicationOps(file: InputFile): TimedOp[] {
  return Array.from(entriesOf(file), ([identity, entry]) => {
    const times = recordAt(entry, 'Communication Time Info')
    const transfers = Object.entries(recordAt(entry, 'Communication Bandwidth Info')).map(
      ([transport, figures]) =>
        transferOf(transport, recordAt(figures)['Transit Size(MB)'], recordAt(figures)['Transit Time(ms)']),
    )
    return {
      ...identity,
      start: parseExactTime(String(times['Start Timestamp(us)'])),
      elapsedUs: usOfMs(times['Elapse Time(ms)']),
      transitUs: usOfMs(times['Transit Time(ms)']),
      waitUs: usOfMs(times['Wait Time(ms)']),
      synchronizationUs: usOfMs(times['Synchronization Time(ms)']),
      idleUs: usOfMs(times['Idle Time(ms)']),
      transfers: countedOnce(transfers),
    }
  })
}

export function readLinkMatrix(file: InputFile): LinkUse[] {
  const links = [...entriesOf(file)].flatMap(([{ step, name, group }, entry]) =>
    Object.keys(entry).flatMap((pair) => {
      const [source, target] = pair.split('-').map(amountOf)
      const link = recordAt(entry, pair)
      const transfer = transferOf(link['Transport Type'], link['Transit Size(MB)'], link['Transit Time(ms)'])
      return source === undefined || target === undefined
        ? []
        : [{ step, operator: name, group, source, target, ...transfer }]
    }),
  )
  return totalsOnly(links)
}

/** `cell` takes a column key. The table and the database differ only in their punctuation. */
function stepTimeOf(cell: (key: string) => unknown): StepTime {
  const us = (key: string): number => amountOf(cell(key)) ?? 0
  return {
    step: String(cell('step') ?? '').replace(/\.0+$/, ''),
    subject: cell('type') ? `${cell('type')} ${cell('index')}` : undefined,
    computeUs: us('computing'),
    exposedCommunicationUs: us('communicationnotoverlapped'),
    overlappedUs: us('overlapped'),
    idleUs: us('free'),
    bubbleUs: amountOf(cell('bubble')),
    preparingUs: amountOf(cell('preparing')),
  }
}

export function readStepTable(table: Table, log: ImportLog): StepTime[] {
  const keys = table.keys.map((key) => key.replace('(us)', '').replaceAll(/[()]/g, ''))
  return [...table.rows()].flatMap((row) => {
    const cell = (key: string): string =>
      table.numbers.digits(row[keys.indexOf(key)]) || cellText(row[keys.indexOf(key)])
    const isWhole = ['computing', 'free'].every((key) => amountOf(cell(key)) !== undefined)
    if (!isWhole) log.repair('damaged-row')
    return isWhole ? [stepTimeOf(cell)] : []
  })
}

/** analysis.db holds the same three things as the step table and the two JSON files. */
export function readAnalysisDatabase(database: Database): {
  stepTimes: StepTime[]
  ops: TimedOp[]
  links: LinkUse[]
} {
  const records = (table: string): SqlRecord[] =>
    Array.from(tableRecords(database, table), (record) =>
      Object.fromEntries(Object.entries(record).map(([title, value]) => [columnKey(title), value])),
    )
  const callOf = (record: SqlRecord): string => `${record.step}/${record.hcclopname}@${record.groupname}`
  const transfer = (record: SqlRecord): Transfer =>
    transferOf(record.transporttype, record.transitsize, record.transittime)
  // A transport has a row for each packet size, and each row repeats its totals.
  const perTransport = new Map(
    records('CommAnalyzerBandwidth').map((record) => [`${callOf(record)}/${record.transporttype}`, record]),
  )
  const bandwidths = Map.groupBy(perTransport.values(), callOf)
  const ops = records('CommAnalyzerTime').map((record): TimedOp => ({
    step: stepOf(record.step),
    kind: record.type === 'p2p' ? 'p2p' : 'collective',
    name: String(record.hcclopname),
    group: String(record.groupname),
    start: parseExactTime(String(record.starttimestamp)),
    elapsedUs: usOfMs(record.elapsetime),
    transitUs: usOfMs(record.transittime),
    waitUs: usOfMs(record.waittime),
    synchronizationUs: usOfMs(record.synchronizationtime),
    idleUs: usOfMs(record.idletime),
    transfers: countedOnce(bandwidths.get(callOf(record))?.map(transfer) ?? []),
  }))
  const links = records('CommAnalyzerMatrix').map((record) => ({
    step: stepOf(record.step),
    operator: String(record.hcclopname),
    group: String(record.groupname),
    source: Number(record.srcrank),
    target: Number(record.dstrank),
    ...transfer(record),
  }))
  return {
    stepTimes: records('StepTraceTime').map((record) => stepTimeOf((key) => record[key])),
    ops: ops.filter(({ name }) => !SUMMARY_OP.test(name)),
    links: totalsOnly(links),
  }
}
