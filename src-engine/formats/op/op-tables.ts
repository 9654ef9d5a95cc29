import type { OpProfile, SubCore } from '../../run/op-profile'
import { amountOf } from '../ascend/info-files'
import { cellText } from '../tables/cells'
import type { Table } from '../tables/table'
import { counterName } from '../tasks/counter-names'
import { addPath, BYTES_PER_US_AT_ONE_GIB, emptySubCore, pipeLoad, sourceTimeUs } from './sub-core'

const PIPE_NAMES: Record<string, string> = { mac: 'cube', vec: 'vector' }
const PIPE_TIME = /^ai[cv]_(mac|vec|scalar|mte\d|fixpipe)_time\(us\)$/
const VOLUME = /^([a-z\d]+)_to_([a-z\d]+)_datas\(KB\)(\(estimate\))?$/
/** The paths that the tables give only as a rate. */
const RATE_ROUTES = {
  'aic_l0a_write_bw(GB/s)': 'L1>L0A',
  'aic_l0b_write_bw(GB/s)': 'L1>L0B',
  'aic_l0a_read_bw(GB/s)': 'L0A>Cube',
  'aic_l0b_read_bw(GB/s)': 'L0B>Cube',
  'aic_l0c_write_bw_cube(GB/s)': 'Cube>L0C',
  'aic_l0c_read_bw_cube(GB/s)': 'L0C>Cube',
  'aiv_ub_read_bw_vector(GB/s)': 'UB>Vector',
  'aiv_ub_write_bw_vector(GB/s)': 'Vector>UB',
  'aiv_ub_read_bw_scalar(GB/s)': 'UB>Scalar',
  'aiv_ub_write_bw_scalar(GB/s)': 'Scalar>UB',
}

export type OpBasics = Pick<OpProfile, 'name' | 'type' | 'durationUs' | 'blocks' | 'mixBlocks'> & {
  clockMhz?: number
  socName?: string
}

export function readOpBasicInfo(table: Table): OpBasics | undefined {
  const [row] = table.rows()
  const amount = (...titles: string[]): number | undefined =>
    amountOf(table.numbers.value(row[table.column(...titles)]))
  const durationUs = row && amount('Task Duration(us)')
  if (durationUs === undefined) return undefined
  return {
    name: row[table.column('Op Name')],
    type: cellText(row[table.column('Op Type')]).toLowerCase(),
    durationUs,
    blocks: amount('Block Dim', 'Block Num'),
    mixBlocks: amount('Mix Block Dim', 'Mix Block Num'),
    clockMhz: amount('Current Freq') || amount('Rated Freq'),
  }
}

/** Joins the tables that have a row for each sub-core. */
export function readSubCoreCounters(tables: Table[]): SubCore[] {
  const subCores = new Map<string, SubCore>()
  for (const table of tables) {
    const [blockColumn, nameColumn] = [table.column('block_id'), table.column('sub_block_id')]
    const names = table.header.map(counterName)
    for (const row of table.rows()) {
      const [block, name] = [table.numbers.value(row[blockColumn]), row[nameColumn]]
      if (Number.isNaN(block)) continue
      const subCore = subCores.get(`${block}/${name}`) ?? emptySubCore(block, name, 0)
      subCores.set(`${block}/${name}`, subCore)
      names.forEach((counter, column) => {
        const value = table.numbers.value(row[column], counter)
        if (column !== blockColumn && Number.isFinite(value)) subCore.counters[counter] = value
      })
      const { counters } = subCore
      subCore.timeUs = counters['aicore_time(us)'] || counters['aiv_time(us)'] || 0
      subCore.cycles = counters.aic_total_cycles || counters.aiv_total_cycles
    }
  }
  return [...subCores.values()]
}

/** Works out a sub-core's pipes and paths from its counters. */
export function interpretCounters(profile: OpProfile, subCore: SubCore): void {
  const { counters } = subCore
  for (const [counter, value] of Object.entries(counters)) {
    const [, pipe] = PIPE_TIME.exec(counter) ?? []
    if (pipe) subCore.pipes[PIPE_NAMES[pipe] ?? pipe] = pipeLoad(value, subCore)
    const [, from, to, estimate = ''] = VOLUME.exec(counter) ?? []
    if (from)
      addPath(
        profile,
        subCore,
        `${from}>${to}`.toUpperCase(),
        value * 1024,
        counters[`${from}_to_${to}_bw_usage_rate(%)${estimate}`],
      )
  }
  for (const [counter, route] of Object.entries(RATE_ROUTES)) {
    if (counter in counters)
      addPath(
        profile,
        subCore,
        route,
        counters[counter] * BYTES_PER_US_AT_ONE_GIB * sourceTimeUs(profile, subCore),
      )
  }
  const hitPercent = counters['aic_total_hit_rate(%)'] ?? counters['aiv_total_hit_rate(%)']
  if (hitPercent !== undefined) subCore.l2HitRatio = hitPercent / 100
}
