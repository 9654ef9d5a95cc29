import { sum } from '../../arithmetic'
import { CAUSES, type Cause } from '../../run/steps'
import type { Usage } from '../../run/usage'
import { groupPipes } from '../roofline/simulated'

/** Where a pipe's time goes, as the mean over the cores of its kind. The parts add up to the run's time. */
export interface PipeStalls {
  name: string
  pipe: string
  /** Without the time that transfers lose to each other, which is the stall `link`. */
  workNs: number
  stallNs: Partial<Record<Cause, number>>
  /** With nothing in its queue: before its first instruction, after its last, or ahead of dispatch. */
  idleNs: number
}

/** Leaves out pipes that never work. */
export function pipeStalls(usage: Usage, timeNs: number): PipeStalls[] {
  return groupPipes(usage).flatMap(({ name, pipe, members }) => {
    const activeNs = sum(members.map((member) => member.activeNs)) / members.length
    const stalls = CAUSES.map(
      (cause) => [cause, sum(members.map(({ waitNs }) => waitNs[cause] ?? 0)) / members.length] as const,
    ).filter(([, ns]) => ns > 0)
    const stallNs: PipeStalls['stallNs'] = Object.fromEntries(stalls)
    const workNs = Math.max(0, activeNs - (stallNs.link ?? 0))
    const idleNs = Math.max(0, timeNs - workNs - sum(stalls.map(([, ns]) => ns)))
    return activeNs > 0 ? [{ name, pipe, workNs, stallNs, idleNs }] : []
  })
}
