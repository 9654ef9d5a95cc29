import { sum } from '../../arithmetic'
import type { CommunicationOp } from '../../run/communication'
import type { OpenRun } from '../../run/run'
import { taskText } from '../../run/tasks'

const POINT_TO_POINT = /send|rec(v|eive)/i

type OwnCall = Pick<CommunicationOp, 'step' | 'kind' | 'name' | 'group' | 'startNs' | 'elapsedUs'> &
  Partial<Pick<CommunicationOp, 'transitUs' | 'waitUs' | 'transfers'>>

/** One rank's part in a call. */
export interface Attendance {
  rank: number
  /** A send has another name than its receive. */
  name: string
  /** From the origin of that rank's run. */
  startNs?: number
  elapsedUs: number
  /** How much longer it spent in the call than the last rank to arrive. */
  earlyUs: number
  /** These three are the profiler's own, where the capture has communication files. */
  transitUs?: number
  waitUs?: number
  bytes?: number
}

/** One communication call, over the ranks that took part. */
export interface SharedCall extends Pick<CommunicationOp, 'step' | 'kind' | 'name' | 'group'> {
  ranks: Attendance[]
  /** Absent if the call was found on one rank only. */
  lastRank?: number
}

export const rankOf = (run: OpenRun): number => run.summary.rank ?? 0

function callsOf(run: OpenRun): OwnCall[] {
  const ops = run.part('communication')?.ops
  if (ops?.length) return ops
  const tasks = run.part('tasks')
  const calls: OwnCall[] = []
  for (let task = 0; tasks && task < tasks.count; task++) {
    if (!tasks.isCommunication[task]) continue
    const name = taskText(tasks, 'name', task)
    calls.push({
      step: taskText(tasks, 'step', task),
      kind: POINT_TO_POINT.test(name) ? 'p2p' : 'collective',
      name,
      group: '',
      startNs: Number.isNaN(tasks.startNs[task]) ? undefined : tasks.startNs[task],
      elapsedUs: tasks.durNs[task] / 1000,
    })
  }
  return calls
}

function sharedCall(members: { rank: number; call: OwnCall }[]): SharedCall {
  const { step, kind, name, group } = members[0].call
  const last = members.reduce((a, b) => (b.call.elapsedUs < a.call.elapsedUs ? b : a))
  return {
    step,
    kind,
    name,
    group,
    lastRank: members.length > 1 ? last.rank : undefined,
    ranks: members.map(({ rank, call: { name, startNs, elapsedUs, transitUs, waitUs, transfers } }) => ({
      rank,
      name,
      startNs,
      elapsedUs,
      earlyUs: elapsedUs - last.call.elapsedUs,
      transitUs,
      waitUs,
      bytes: transfers && sum(transfers.map(({ bytes }) => bytes)),
    })),
  }
}

/**
 * Finds each call on every rank that took part. All leave a call together, so the rank that spent least time in it
 * came last. Only durations are compared, so the ranks' clocks need not agree.
 */
export function sharedCalls(runs: OpenRun[]): SharedCall[] {
  const byRank = runs.map((run) => ({ rank: rankOf(run), calls: callsOf(run) }))
  const knowsGroups = byRank.every(({ calls }) => calls.every(({ group }) => group !== ''))
  const members = byRank.flatMap(({ rank, calls }) => {
    const repeats = new Map<string, number>()
    return calls.map((call) => {
      const name = call.name.replace(POINT_TO_POINT, 'p2p')
      const identity = JSON.stringify([call.step, knowsGroups && call.group, name])
      const repeat = repeats.get(identity) ?? 0
      repeats.set(identity, repeat + 1)
      return { rank, call, key: `${identity}${repeat}` }
    })
  })
  return [...Map.groupBy(members, ({ key }) => key).values()].flatMap((same) =>
    // Among more than two ranks, a name does not tell who sent to whom.
    same[0].call.kind === 'p2p' && same.length > 2 ? same.map((one) => sharedCall([one])) : sharedCall(same),
  )
}
