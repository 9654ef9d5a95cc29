import type { OpProfile } from '../../run/op-profile'
import { ProfileDatabase } from '../ascend/database'
import { readDatabaseTasks } from '../ascend/database-tasks'
import { DatabaseTimeline } from '../ascend/database-timeline'
import type { CaptureInfo } from '../ascend/info-files'
import { withDatabase } from '../ascend/sql'
import { baseName } from '../input'
import { BlockType, readBlocks } from '../op/blocks'
import { addOpTask, readOpProfile } from '../op/op-profile'
import { VisualizeData } from '../op/visualize-data'
import { readMindSporeTasks } from '../tasks/mindspore'
import { TaskList } from '../tasks/task-list'
import { readTaskTable, TASK_TABLE_LAYOUTS } from '../tasks/task-table'
import { TimelineDraft } from '../trace/draft'
import { readTraces, type TraceHeader } from '../trace/read-trace'
import type { CaptureFiles } from './capture-files'

/** What happened on the host and the device, still on the source's clock. */
export interface CaptureEvents {
  draft: TimelineDraft
  taskList: TaskList
  header: TraceHeader
  infos: CaptureInfo[]
  opProfile?: OpProfile
  /** Another vendor's counters say nothing about Ascend chips. */
  isCambricon: boolean
}

function readTasksOfKind(files: CaptureFiles, kind: keyof typeof TASK_TABLE_LAYOUTS, tasks: TaskList): void {
  if (tasks.count > 0) return
  for (const file of files.take(kind))
    readTaskTable(files.table(file), TASK_TABLE_LAYOUTS[kind], tasks, files.log)
}

/** The database supplies whatever the text files do not. */
function readDatabase(files: CaptureFiles, { draft, taskList, infos }: CaptureEvents): void {
  const needs = { timeline: draft.isEmpty, tasks: taskList.count === 0 }
  const databases = needs.timeline || needs.tasks ? files.take('database') : []
  const read = (file: (typeof databases)[number]): void =>
    withDatabase(file, (connection) => {
      const database = new ProfileDatabase(connection, (table) => files.context.progress(`Reading ${table}`))
      infos.push(database.info())
      if (needs.timeline) new DatabaseTimeline(database, draft).read()
      if (needs.tasks) readDatabaseTasks(database, taskList)
    })
  if (needs.timeline && needs.tasks) return databases.forEach(read)
  files.readOptional(databases, read)
  const sources = files
    .list()
    .filter(({ used }) => used)
    .map(({ path }) => baseName(path))
  if (files.has('database')) {
    const role = needs.timeline ? 'gave the timeline' : needs.tasks ? 'gave the tasks' : 'was not used'
    files.log.warn(
      `The capture holds both text and a database. Used: ${sources.join(', ')}. The database ${role}.`,
    )
  }
}

/** Reads the timeline and the tasks, each from the best source that the capture has. */
export function readEvents(files: CaptureFiles): CaptureEvents {
  const { log, context } = files
  const draft = new TimelineDraft(context.newPages(), log)
  const taskList = new TaskList()
  const blocks = files.take('visualize_data').flatMap((file) => {
    const { blocks: whole, isWhole } = readBlocks(file)
    if (!isWhole) log.repair('cut-short')
    return whole
  })
  const embedded = blocks.filter(({ type }) => type === BlockType.timeline).map(({ payload }) => payload)
  const header = readTraces(files.has('trace') ? files.take('trace') : embedded, draft, log, context)
  const events: CaptureEvents = {
    draft,
    taskList,
    header,
    infos: [],
    isCambricon: files.has('mlu_kernel_details') && !files.has('op_summary'),
  }

  readTasksOfKind(files, 'op_summary', taskList)
  readTasksOfKind(files, 'mlu_kernel_details', taskList)
  readDatabase(files, events)
  readTasksOfKind(files, 'task_time', taskList)
  for (const file of taskList.count > 0 ? [] : files.take('mindspore_times'))
    readMindSporeTasks(
      files.table(file),
      files.takeAll('mindspore_framework').map(files.table),
      taskList,
      log,
    )

  const [basicTable] = files.take('op_basic_info').map(files.table)
  const data = blocks.length > 0 ? new VisualizeData(blocks) : undefined
  const op = readOpProfile(basicTable, files.takeAll('op_metrics').map(files.table), data, log)
  if (op) {
    events.opProfile = op.profile
    events.infos.push(op.chip)
    if (taskList.count === 0) addOpTask(op.profile, taskList)
  }
  return events
}
