import { sum } from '../../../arithmetic'
import { InputError } from '../../../errors'
import { isHostProgram, type Operation, type Work } from '../../../program/fabric/host-program'
import { isQuickToRepeat } from '../../../program/fabric/job-model'
import { Planner } from '../../../program/fabric/planner'
import { KernelFault } from '../../../program/kernel-runtime'
import { busiestFirst, type ChannelUse } from '../../../run/fabric'
import type { Site } from '../../../run/steps'
import { simulateJob, type JobSimulation } from '../../../simulation/fabric/simulate'
import { bytesText, countText, percent, timeText } from '../../wording'
import type { Case, Rule, Suggestion } from '../rule'

/** Other algorithms can need the square of the ranks in writes, so they are tried only on small groups. */
const MAX_TRIED_RANKS = 64

interface JobCase extends Required<Omit<JobSimulation, 'recording'>> {
  /** The busiest first. */
  channels: ChannelUse[]
  /** The job's time without an effect, or with another algorithm. Infinity where it is too costly to try. */
  retimeNs(change: { without?: string; substitute?: string }): number
}

const ofKind = ({ model }: JobCase, kind: Work['kind']): Operation[] =>
  model.program.operations.filter(({ work }) => work.kind === kind)

const sitesOf = (operations: Operation[]): Site[] => [
  ...new Set(operations.map(({ entries }) => entries[0].site)),
]

function dropDuplicates(job: JobCase): Suggestion | undefined {
  const [busiest] = job.channels
  if (busiest?.kind !== 'link' || busiest.duplicateBytes === 0) return undefined
  const leftUs = job.channels.reduce(
    (us, use) => Math.max(us, use.busyUs * (1 - use.duplicateBytes / use.bytes)),
    0,
  )
  return {
    rule: 'MULTIWRITE',
    title: `Send one copy over ${busiest.name}`,
    advice:
      'Use multiWrite, and let a node beyond that link make the copies. The bound leaves out what a relay costs.',
    evidence: `It is the busiest link, and ${bytesText(busiest.duplicateBytes)} of its ${bytesText(busiest.bytes)} are duplicates.`,
    basis: 'bound',
    gainNs: (busiest.busyUs - leftUs) * 1000,
    sites: sitesOf(ofKind(job, 'collective')),
  }
}

function spreadLoad(job: JobCase): Suggestion | undefined {
  const [busiest] = job.channels
  if (busiest?.kind !== 'link') return undefined
  const peers = job.fabric.channels.filter(
    ({ type, bytesPerNs }) => type === busiest.type && bytesPerNs === busiest.bytesPerNs,
  )
  const meanUs = sum(peers.map(({ busyUs }) => busyUs)) / peers.length
  if (meanUs > 0.8 * busiest.busyUs) return undefined
  return {
    rule: 'SPREAD',
    title: `Take load off ${busiest.name}`,
    advice: `Balance the traffic, or relay a part of it over idle links. The bound is for equal loads on all ${busiest.type} links, with no longer paths.`,
    evidence: `It is busy for ${timeText(busiest.busyUs * 1000)}, and the ${countText(peers.length)} links like it for ${timeText(meanUs * 1000)} on average.`,
    basis: 'bound',
    gainNs: (busiest.busyUs - meanUs) * 1000,
    sites: sitesOf(ofKind(job, 'collective')),
  }
}

function spareRelays(job: JobCase): Suggestion | undefined {
  const relay = job.channels.find(({ kind }) => kind === 'relay')
  return (
    relay && {
      rule: 'RELAY',
      title: 'Relay less in software',
      advice:
        'Send small messages directly, and fill the packets of those that are relayed. The bound is for relays that cost nothing.',
      evidence: `The ${relay.name} is busy for ${percent((relay.busyUs * 1000) / job.timeNs)} of the run, and takes ${timeText(job.model.planner.costs.wakeNs)} to wake.`,
      basis: 'bound',
      gainNs: job.timeNs - job.retimeNs({ without: 'relay' }),
      sites: sitesOf(ofKind(job, 'collective')),
    }
  )
}

function changeAlgorithm(job: JobCase): Suggestion | undefined {
  const collectives = ofKind(job, 'collective')
  if (collectives.some(({ entries }) => entries.length > MAX_TRIED_RANKS)) return undefined
  const names = new Set(
    collectives.flatMap(({ work }) => Object.keys((work.kind === 'collective' && work.builtIn) || {})),
  )
  const [best] = [...names]
    .map((name) => ({ name, ns: job.retimeNs({ substitute: name }) }))
    .sort((a, b) => a.ns - b.ns)
  return (
    best && {
      rule: 'ALGORITHM',
      title: `Use the ${best.name} algorithm`,
      advice: `Give the collectives { algorithm: '${best.name}' }.`,
      evidence: `Of ${[...names].join(', ')}, it is the fastest here: the job takes ${timeText(best.ns)}.`,
      basis: 'simulated',
      gainNs: job.timeNs - best.ns,
      sites: sitesOf(collectives),
    }
  )
}

function overlap(job: JobCase): Suggestion | undefined {
  const [kernels, transfers] = [ofKind(job, 'kernel'), [...ofKind(job, 'collective'), ...ofKind(job, 'copy')]]
  if (kernels.length === 0 || transfers.length === 0) return undefined
  const longestLaneNs = (operations: Operation[]): number => {
    const entries = operations.flatMap((operation) =>
      operation.entries.map(({ lane }) => ({ lane, ns: job.schedule.durationNs(operation) })),
    )
    return Math.max(
      ...[...Map.groupBy(entries, ({ lane }) => lane).values()].map((own) => sum(own.map(({ ns }) => ns))),
    )
  }
  const [computeNs, transferNs] = [kernels, transfers].map(longestLaneNs)
  return {
    rule: 'OVERLAP',
    title: 'Overlap kernels with transfers',
    advice:
      'Cut the work into more parts, and move one on its own queue while the next is computed. The bound is for full overlap.',
    evidence: `Kernels take ${timeText(computeNs)} and transfers ${timeText(transferNs)}, in a run of ${timeText(job.timeNs)}.`,
    basis: 'bound',
    gainNs: Math.min(computeNs, transferNs, job.timeNs - Math.max(computeNs, transferNs)),
    sites: sitesOf(transfers),
  }
}

function captureGraph(job: JobCase): Suggestion | undefined {
  const launches = ofKind(job, 'launch')
  if (launches.some(({ work }) => work.kind === 'launch' && work.cost === 'graph')) return undefined
  const replayNs = job.model.planner.costs.fixedNs({ kind: 'launch', cost: 'graph' })
  return {
    rule: 'GRAPH',
    title: 'Capture the launches in a graph',
    advice: 'Capture the work once and replay it. The bound is for one replay in place of all launches.',
    evidence: `The hosts make ${countText(launches.length)} launches, and the queues wait for them.`,
    basis: 'bound',
    gainNs: job.timeNs - job.retimeNs({ without: 'launch' }) - replayNs,
    sites: sitesOf(launches),
  }
}

function jobCaseOf({ simulation, experiment }: Case): JobCase {
  const job = simulation as Required<JobSimulation>
  const onProgress = (): void => experiment.progress('Trying remedies')
  return {
    ...job,
    channels: job.fabric.channels.filter(({ busyUs }) => busyUs > 0).sort(busiestFirst),
    retimeNs({ without, substitute }) {
      if (!isQuickToRepeat(job.model)) return Infinity
      const effects = new Set([...experiment.effects].filter((effect) => effect !== without))
      const planner = new Planner(job.model.program, effects, { substitute, onProgress })
      try {
        return simulateJob({ ...job.model, planner }, { onProgress }).timeNs
      } catch (error) {
        // Not every algorithm suits every group and topology.
        if (error instanceof KernelFault && error.cause instanceof InputError) return Infinity
        throw error
      }
    },
  }
}

const fabricRule: Rule = {
  appliesTo: isHostProgram,
  suggest(found) {
    const job = jobCaseOf(found)
    return [dropDuplicates, spreadLoad, spareRelays, changeAlgorithm, overlap, captureGraph].map((remedy) =>
      remedy(job),
    )
  },
}

export default fabricRule
