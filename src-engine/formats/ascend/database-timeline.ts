import type { TrackIndex, TrackRole } from '../../run/timeline'
import { exactTimeOfNs, type ExactTime } from '../exact-time'
import type { SqlValue } from '../input'
import { OPEN, type TimelineDraft } from '../trace/draft'
import { FlowPhase } from '../trace/flow-points'
import { spanOf, type ProfileDatabase } from './database'
import { integerOf, type SqlRecord } from './sql'

interface Placed {
  track: TrackIndex
  start: ExactTime
}

/** The tables of samples: their process, and for each column of values the lane's name and unit. */
const COUNTER_TABLES: Record<string, { process: string; of: string[]; values: Record<string, string> }> = {
  AICORE_FREQ: { process: 'AI Core Freq', of: [], values: { freq: 'MHz' } },
  NPU_MEM: { process: 'NPU MEM', of: ['type'], values: { hbm: 'B', ddr: 'B' } },
  HBM: { process: 'HBM', of: ['hbmId', 'type'], values: { bandwidth: 'B/s' } },
  LLC: { process: 'LLC', of: ['llcId', 'mode'], values: { hitRate: '%', throughput: 'B/s' } },
  MEMORY_RECORD: {
    process: 'Memory',
    of: ['component'],
    values: { totalAllocated: 'B', totalReserved: 'B' },
  },
}
const encoder = new TextEncoder()
const jsonValue = (_: string, value: unknown): unknown =>
  typeof value === 'bigint'
    ? Number.isSafeInteger(Number(value))
      ? Number(value)
      : String(value)
    : value === '' || value === null
      ? undefined
      : value

/** Draws the lanes and arrows that the text export of the same capture would have. */
export class DatabaseTimeline {
  /** The device's side of each launch, by connection id. */
  private readonly launched = new Map<SqlValue | undefined, Placed[]>()

  constructor(
    private readonly database: ProfileDatabase,
    private readonly draft: TimelineDraft,
  ) {}

  read(): void {
    this.readDeviceTasks()
    this.readCannCalls()
    this.readFrameworkCalls()
    this.readCounters()
  }

  private readDeviceTasks(): void {
    const { database } = this
    const computeInfo = database.recordsBy('COMPUTE_TASK_INFO', 'globalTaskId')
    const communicationInfo = database.recordsBy('COMMUNICATION_TASK_INFO', 'globalTaskId')
    const groupOf = (record: SqlRecord): string => `Group ${database.text(record.groupName)}`
    for (const task of database.records('TASK')) {
      const [compute, part] = [computeInfo.get(task.globalTaskId), communicationInfo.get(task.globalTaskId)]
      const type = database.text((compute ?? part ?? task).taskType)
      const args = {
        'Task Type': type,
        'Model Id': task.modelId,
        'Physic Stream Id': task.streamId,
        'Task Id': task.taskId,
        connection_id: task.connectionId,
      }
      if (part) {
        const plane = this.track(
          'communication',
          'HCCL',
          `Plane ${part.planeId}`,
          `${groupOf(part)} ${part.planeId}`,
        )
        this.add(task, plane, type, {
          ...args,
          'src rank': part.srcRank,
          'dst rank': part.dstRank,
          'size(Byte)': part.size,
        })
      } else {
        const stream = this.track(
          'device',
          'Ascend Hardware',
          `Stream ${task.streamId}`,
          task.streamId,
          `NPU ${task.deviceId}`,
        )
        this.noteLaunch(task, this.add(task, stream, database.text(compute?.name) || type, args))
      }
    }
    for (const op of database.records('COMMUNICATION_OP')) {
      const args = { connection_id: op.connectionId, count: op.count, alg_type: database.text(op.algType) }
      this.noteLaunch(
        op,
        this.add(op, this.track('communication', 'HCCL', groupOf(op)), database.text(op.opName), args),
      )
    }
  }

  private readCannCalls(): void {
    const { database } = this
    const levels = database.recordsBy('ENUM_API_TYPE', 'id')
    const connected = new Set<SqlValue | undefined>()
    for (const call of database.records('CANN_API')) {
      const args = { level: levels.get(call.type)?.name, connection_id: call.connectionId }
      const placed = this.add(call, this.thread('runtime', 'CANN', call), database.text(call.name), args)
      const targets = connected.has(call.connectionId) ? undefined : this.launched.get(call.connectionId)
      if (targets) connected.add(call.connectionId)
      for (const target of targets ?? []) this.connect('HostToDevice', placed, target)
    }
    for (const mark of database.records('MSTX_EVENTS'))
      this.add(
        { ...mark, endNs: mark.endNs ?? mark.startNs },
        this.thread('host', 'MSTX', mark),
        database.text(mark.message),
        {},
      )
  }

  private readFrameworkCalls(): void {
    const { database } = this
    const types = database.recordsBy('ENUM_API_TYPE', 'id')
    const connections = Map.groupBy(database.records('CONNECTION_IDS'), ({ id }) => id)
    const callchains = Map.groupBy(database.records('PYTORCH_CALLCHAINS'), ({ id }) => id)
    const firstEnds = new Map<string, Placed>()
    for (const call of database.records('PYTORCH_API')) {
      const placed = this.add(call, this.thread('host', 'Python', call), database.text(call.name), {
        'Sequence number': call.sequenceNumber,
        'Input Dims': database.text(call.inputShapes),
        'Input type': database.text(call.inputDtypes),
        'Call stack': callchains
          .get(call.callchainId)
          ?.map(({ stack }) => database.text(stack))
          .join(';\n'),
      })
      if (!placed) continue
      const isQueue = types.get(call.type)?.name === 'queue'
      for (const { connectionId } of connections.get(call.connectionId) ?? []) {
        const targets = isQueue ? undefined : this.launched.get(connectionId)
        for (const target of targets ?? []) this.connect('async_npu', placed, target)
        if (targets) continue
        const category = isQueue ? 'async_task_queue' : 'fwdbwd'
        const other = firstEnds.get(`${category}/${connectionId}`)
        if (!other) firstEnds.set(`${category}/${connectionId}`, placed)
        else if (other.start.us <= placed.start.us) this.connect(category, other, placed)
        else this.connect(category, placed, other)
      }
    }
  }

  private readCounters(): void {
    const { database, draft } = this
    for (const [table, { process, of, values }] of Object.entries(COUNTER_TABLES)) {
      for (const sample of database.records(table)) {
        const timeNs = integerOf(sample.timestampNs ?? sample.timestamp)
        if (timeNs === undefined) continue
        const subject = of.map((column) =>
          column.endsWith('Id') ? sample[column] : database.text(sample[column]),
        )
        const owner = draft.lanes.ownProcess('device', process, `NPU ${sample.deviceId}`)
        for (const [column, unit] of Object.entries(values)) {
          const { track } = draft.lanes.lane(owner, [...subject, column].join(' '), 'counter', unit)
          const value = Number(sample[column] ?? NaN)
          if (Number.isFinite(value)) draft.addSample(track, exactTimeOfNs(timeNs), value)
        }
      }
    }
  }

  private track(
    role: TrackRole,
    process: string,
    name: string,
    id: SqlValue = name,
    label?: string,
  ): TrackIndex {
    const { lanes } = this.draft
    return Object.assign(lanes.lane(lanes.ownProcess(role, process, label), String(id)), { name }).track
  }

  /** `globalTid` has the pid in its upper half. */
  private thread(role: TrackRole, process: string, { globalTid }: SqlRecord): TrackIndex {
    const id = integerOf(globalTid) ?? 0n
    return this.track(role, process, `Thread ${BigInt.asUintN(32, id)}`, id, String(id >> 32n))
  }

  private add(record: SqlRecord, track: TrackIndex, name: string, args: object): Placed | undefined {
    const { draft } = this
    const span = spanOf(record)
    if (!span) return undefined
    const argsRecord = draft.args.add(encoder.encode(JSON.stringify(args, jsonValue)))
    draft.addSlice(
      track,
      draft.builder.strings.intern(name),
      span.start,
      span.durNs < 0 ? OPEN : span.durNs,
      0,
      argsRecord,
    )
    return { track, start: span.start }
  }

  private noteLaunch({ connectionId }: SqlRecord, placed: Placed | undefined): void {
    if (!placed || (integerOf(connectionId) ?? -1n) < 0n) return
    if (!this.launched.has(connectionId)) this.launched.set(connectionId, [])
    this.launched.get(connectionId)!.push(placed)
  }

  private connect(name: string, from: Placed | undefined, to: Placed): void {
    if (!from) return
    const { flowPoints, builder } = this.draft
    const flow = flowPoints.addId(builder.strings.intern(name))
    flowPoints.add(flow, FlowPhase.start, from.track, from.start)
    flowPoints.add(flow, FlowPhase.end, to.track, to.start)
  }
}
