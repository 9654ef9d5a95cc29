import { Column, StringTable } from '../../run/columns'
import { NO_SLICE } from '../../run/timeline'
import { TASK_TEXT_COLUMNS, type Tasks, type TaskTextColumn } from '../../run/tasks'
import type { ExactTime } from '../exact-time'
import { TimeColumn, type Clock } from '../trace/time-column'

const NO_TIME: ExactTime = { us: NaN, ps: 0 }
const ID_COLUMNS: TaskTextColumn[] = ['step', 'stream', 'taskId']
const ABSENT_ID = /^(4294967295|-1)$/
const COMMUNICATION_CORES = /^(HCCL|COMMUNICATION)$/i
const COMMUNICATION_NAMES = /^(hcom_|cncl|nccl)/i

export type TaskTexts = Partial<Record<TaskTextColumn, string>>

/** Collects tasks from any source, still on the source's clock. */
export class TaskList {
  readonly starts = new TimeColumn()
  /** How far a start time may be from the truth, where digits were lost. */
  startErrorNs = 0
  private readonly strings = new StringTable()
  private readonly text = TASK_TEXT_COLUMNS.map(() => new Column(Uint32Array))
  private readonly durNs = new Column(Float64Array)
  private readonly isCommunication = new Column(Uint8Array)
  private readonly numbers = new Map<string, Column<Float64Array>>()

  get count(): number {
    return this.durNs.length
  }

  add(texts: TaskTexts, start: ExactTime | undefined, durNs: number): void {
    for (const [index, column] of TASK_TEXT_COLUMNS.entries()) {
      let text = texts[column] ?? ''
      if (column.endsWith('Shapes')) text = text.replaceAll(/["\s]/g, '')
      else if (ID_COLUMNS.includes(column)) text = text.replace(/[.,]0+$/, '').replace(ABSENT_ID, '')
      this.text[index].push(this.strings.intern(text))
    }
    const { coreType = '', name = '' } = texts
    const isAscendCompute = /^(AI|MIX)_/.test(coreType)
    this.isCommunication.push(
      Number(COMMUNICATION_CORES.test(coreType) || (!isAscendCompute && COMMUNICATION_NAMES.test(name))),
    )
    this.starts.push(start ?? NO_TIME)
    this.durNs.push(durNs)
  }

  setNumber(name: string, value: number, task = this.count - 1): void {
    if (Number.isNaN(value)) return
    let column = this.numbers.get(name)
    if (!column) this.numbers.set(name, (column = new Column(Float64Array)))
    while (column.length <= task) column.push(NaN)
    column.values[task] = value
  }

  finish(clock: Clock | undefined): Tasks {
    const { count } = this
    for (const column of this.numbers.values()) while (column.length < count) column.push(NaN)
    const text = TASK_TEXT_COLUMNS.map((column, index) => [column, this.text[index].view()])
    return {
      count,
      strings: this.strings.strings,
      text: Object.fromEntries(text) as Tasks['text'],
      startNs: clock ? this.starts.rebase(clock) : this.starts.values.view(),
      durNs: this.durNs.view(),
      isCommunication: this.isCommunication.view(),
      slice: new Int32Array(count).fill(NO_SLICE),
      numbers: Object.fromEntries([...this.numbers].map(([name, column]) => [name, column.view()])),
    }
  }
}
