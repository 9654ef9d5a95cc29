import type { MemoryPath, OpProfile, SubCore } from '../../run/op-profile'
import { amountOf, recordAt, recordsAt } from '../ascend/info-files'
import { readJson } from '../text'
import { BlockType, type Block } from './blocks'
import type { OpBasics } from './op-tables'
import {
  addPath,
  BYTES_PER_US_AT_ONE_GIB,
  emptySubCore,
  memoryPath,
  pipeLoad,
  sourceTimeUs,
} from './sub-core'

type Json = Record<string, unknown>

/** By `memory_path`, as numbered in msopprof's visualize.h. */
const SHARED_ROUTES = ['GM>L2', 'L2>GM']
const VECTOR_ROUTES = ['GM>UB', 'UB>GM', 'UB>Vector', 'Vector>UB']
const CUBE_ROUTES = [
  'GM>L1',
  'L1>GM',
  'L1>L0A',
  'L1>L0B',
  'L0A>Cube',
  'L0B>Cube',
  'Cube>L0C',
  'L0C>L1',
  'L0C>GM',
  'L0C>Cube',
]
const COUPLED_ROUTES = ['GM>L1', 'L1>L0A', 'L1>L0B', 'Vector>L0C', 'L0C>Vector', 'GM>UB']
const numbered = (first: number, routes: string[]): [number, string][] =>
  routes.map((route, index) => [first + index, route])

/** How the blocks name each sub-core's unit, pipe table and paths. */
const SUB_CORES: Record<string, { unit: string; pipe: string; table: string; routes: Map<number, string> }> =
  {
    cube0: {
      unit: 'Cube',
      pipe: 'cube',
      table: 'Pipe Cube',
      routes: new Map([...numbered(2, CUBE_ROUTES), ...numbered(20, COUPLED_ROUTES)]),
    },
    vector0: {
      unit: 'Vector',
      pipe: 'vector',
      table: 'Pipe Vector Core0',
      routes: new Map(numbered(12, VECTOR_ROUTES)),
    },
    vector1: {
      unit: 'Vector1',
      pipe: 'vector',
      table: 'Pipe Vector Core1',
      routes: new Map(numbered(16, VECTOR_ROUTES)),
    },
  }
const PIPES: Record<string, string> = { FIXP: 'fixpipe' }

const listAt = (holder: Json, key: string): unknown[] => [holder[key] ?? []].flat()

/** The JSON blocks of visualize_data.bin about one kernel. */
export class VisualizeData {
  private readonly info: Json
  private readonly memoryMaps: Map<number, Json>
  private readonly tables: Map<number, Json>
  private readonly load: Json

  constructor(blocks: Block[]) {
    const json = (type: number): Json => {
      const block = blocks.find((candidate) => candidate.type === type)
      return block ? recordAt(readJson(block.payload)) : {}
    }
    const byBlock = (records: Json[], key: string): Map<number, Json> =>
      new Map(records.map((record) => [Number(record[key]), record]))
    this.info = json(BlockType.basicInfo)
    this.memoryMaps = byBlock(recordsAt(json(BlockType.memoryMap), 'core_memory_map'), 'core_no')
    this.tables = byBlock(recordsAt(json(BlockType.memoryTables), 'table_per_block'), 'block_id')
    this.load = json(BlockType.coreLoad)
  }

  basics(): OpBasics | undefined {
    const { info } = this
    const durationUs = amountOf(info.duration)
    if (durationUs === undefined) return undefined
    return {
      name: String(info.name ?? ''),
      type: String(info.op_type ?? '').toLowerCase(),
      durationUs,
      blocks: amountOf(info.block_dim),
      mixBlocks: amountOf(info.mix_block_dim),
      clockMhz: amountOf(info.cur_freq) || amountOf(info.rated_freq),
      socName: typeof info.soc === 'string' ? info.soc : undefined,
    }
  }

  advice(): string[] {
    const holders = [this.info, this.load, ...this.memoryMaps.values(), ...this.tables.values()]
    const lines = holders
      .flatMap((holder) => listAt(holder, 'advice'))
      .flatMap((text) => String(text).split('\n'))
    return [...new Set(lines.map((line) => line.trim().replace(/^\d+\)\s*/, '')).filter(Boolean))]
  }

  /** A mixed kernel has a column of durations for each sub-core, the others one column and the core's type. */
  subCores(profile: OpProfile): SubCore[] {
    const detail = { ...recordAt(this.info, 'block_detail'), ...recordAt(this.info, 'mix_block_detail') }
    const titles = listAt(detail, 'head_name').map(String)
    const subCores = recordsAt(detail, 'row').flatMap((row) => {
      const cells = listAt(row, 'value')
      return titles.flatMap((title, column) => {
        const timeUs = /duration/i.test(title) ? amountOf(cells[column]) : undefined
        const name =
          /^(cube|vector)\d/i.exec(title)?.[0].toLowerCase() ??
          (profile.type === 'vector' ? 'vector0' : 'cube0')
        return timeUs === undefined || !SUB_CORES[name] ? [] : [emptySubCore(Number(cells[0]), name, timeUs)]
      })
    })
    for (const subCore of subCores) this.describe(profile, subCore)
    return subCores
  }

  sharedPaths(profile: OpProfile): MemoryPath[] {
    const ofBlock = new Map(profile.subCores.map((subCore) => [subCore.block, subCore]))
    return (this.memoryMaps.size > 0 ? SHARED_ROUTES : []).map((route, id) => {
      let bytes = 0
      for (const [block, map] of this.memoryMaps) {
        const unit = recordsAt(map, 'memory_unit').find(({ memory_path }) => Number(memory_path) === id)
        const overUs = ofBlock.has(block) ? sourceTimeUs(profile, ofBlock.get(block)!) : profile.durationUs
        bytes += (amountOf(unit?.bandwidth) ?? 0) * BYTES_PER_US_AT_ONE_GIB * overUs
      }
      return memoryPath(route, bytes, profile.durationUs)
    })
  }

  private describe(profile: OpProfile, subCore: SubCore): void {
    const { unit, pipe, table, routes } = SUB_CORES[subCore.name]
    const map = this.memoryMaps.get(subCore.block) ?? {}
    const cycles = (subCore.cycles = amountOf(recordAt(map, unit).total_cycles))
    const setLoad = (name: string, busyCycles: unknown): void => {
      const busy = amountOf(busyCycles)
      if (cycles && busy !== undefined)
        subCore.pipes[name] = pipeLoad((busy / cycles) * subCore.timeUs, subCore)
    }
    setLoad(pipe, recordAt(map, unit).cycle)
    const tables = recordsAt(this.tables.get(subCore.block) ?? {}, 'table_detail')
    const pipeTable = tables.find(({ table_name }) => table_name === table || table_name === 'Pipe') ?? {}
    const cycleColumn = listAt(pipeTable, 'header_name').indexOf('cycle') - 1
    for (const row of recordsAt(pipeTable, 'row')) {
      const name = PIPES[String(row.name)] ?? String(row.name).toLowerCase()
      if (pipe === 'cube' || !['mte1', 'fixpipe'].includes(name))
        setLoad(name, listAt(row, 'value')[cycleColumn])
    }

    for (const { memory_path, bandwidth, peak_ratio } of recordsAt(map, 'memory_unit')) {
      const [route, rate] = [routes.get(Number(memory_path)), amountOf(bandwidth)]
      if (route && rate !== undefined)
        addPath(
          profile,
          subCore,
          route,
          rate * BYTES_PER_US_AT_ONE_GIB * sourceTimeUs(profile, subCore),
          amountOf(peak_ratio),
        )
    }
    const core =
      recordsAt(this.load, 'op_detail').find(({ core_id }) => Number(core_id) === subCore.block) ?? {}
    const own = recordsAt(core, 'core_detail').find(
      (detail) => `${detail.subcore_type}${detail.subcore_id}` === subCore.name,
    )
    const hitPercent = amountOf(
      profile.type === 'mix' ? own?.L2cache_hit_rate : recordAt(map, 'L2cache').hit_ratio,
    )
    if (hitPercent !== undefined) subCore.l2HitRatio = hitPercent / 100
  }
}
