import { sum } from '../../arithmetic'
import type { CommunicationOp, LinkUse, Transfer } from '../../run/communication'
import type { OpenRun } from '../../run/run'
import { taskText } from '../../run/tasks'

/** A communication operator's model beside what the profiler saw on its links. */
export interface LinkComparison {
  task: number
  name: string
  transports: string
  bytes: number
  /** The task's whole time, which includes waiting for the other ranks. The model has no such wait. */
  measuredUs: number
  transitUs: number
  modelUs: number | null
  /** Bytes over transit time, which is the rate of one link, and bytes over the model's time. */
  measuredGbPerSecond: number
  modelGbPerSecond: number | null
}

export interface MeasuredCall {
  op: CommunicationOp
  /** Those that leave the chip. */
  transfers: Transfer[]
  /** Of all operators of its group. */
  links: LinkUse[]
}

export function measuredCallOf(run: OpenRun, task: number): MeasuredCall | undefined {
  const [tasks, communication] = [run.part('tasks'), run.part('communication')]
  if (!tasks?.isCommunication[task] || !communication) return undefined
  const [name, step] = [taskText(tasks, 'name', task), taskText(tasks, 'step', task)]
  const namesakes = communication.ops.filter((op) => op.name === name)
  const op = namesakes.find((candidate) => candidate.step === step) ?? namesakes[0]
  return (
    op && {
      op,
      transfers: op.transfers.filter(({ transport, bytes }) => transport !== 'LOCAL' && bytes > 0),
      links: communication.links.filter(({ group }) => group === op.group),
    }
  )
}

/** For each task that moved bytes over a link. */
export function compareLinks(
  run: OpenRun,
  tasks: { measuredUs: number; modelUs: number | null }[],
): LinkComparison[] {
  return tasks.flatMap(({ measuredUs, modelUs }, task) => {
    const { op, transfers = [] } = measuredCallOf(run, task) ?? {}
    const [bytes, transitUs] = [
      sum(transfers.map((one) => one.bytes)),
      sum(transfers.map((one) => one.transitUs)),
    ]
    if (!op || transitUs === 0) return []
    return {
      task,
      name: op.name,
      transports: transfers.map(({ transport }) => transport).join(', '),
      bytes: Math.round(bytes),
      measuredUs,
      transitUs,
      modelUs,
      measuredGbPerSecond: bytes / transitUs / 1000,
      modelGbPerSecond: modelUs ? bytes / modelUs / 1000 : null,
    }
  })
}
