import { TaskList } from '@engine/formats/tasks/task-list'
import type { Run } from '@engine/run/run'

export type Call = [name: string, inputShapes: string, us: number, counters?: Record<string, number>]

/** A capture of these calls, one after another. An operator's type is the letters that its name starts with. */
export function captureOf(calls: Call[]): Run {
  const list = new TaskList()
  let taskUs = 0
  for (const [name, inputShapes, us, counters = {}] of calls) {
    list.add({ name, type: /^[a-z]*/i.exec(name)![0], inputShapes }, undefined, us * 1000)
    for (const [counter, value] of Object.entries(counters)) list.setNumber(counter, value)
    taskUs += us
  }
  const counts = { slices: 0, flows: 0, tasks: calls.length, repairs: [], warnings: [] }
  return {
    summary: { name: 'capture', origin: 'measured', durationUs: 2 * taskUs, taskUs, ...counts },
    parts: { tasks: list.finish(undefined) },
  }
}
