import { sum } from '../../../arithmetic'
import { percent } from '../../wording'
import { queuedRule, type QueuedCase, type Rule, type Suggestion } from '../rule'

declare module '../../../program/program' {
  interface Program {
    /** From a dialect that orders work itself: by site, why each loop's copies and computing take turns. */
    serialLoops?: Map<number, string>
  }
}

/** How each family overlaps its engines, and how it takes more cores. */
const REMEDIES: Record<string, { title: string; overlap: string; spread?: string } | undefined> = {
  cambricon: {
    title: 'Have the loop pipelined',
    overlap: "Meet the compiler's conditions, or overlap the stages yourself with __memcpy_async and syncs.",
    spread: 'Launch a UNION task, or more tasks, and give each its share by taskId.',
  },
  sophgo: {
    title: 'Have the loop pipelined',
    overlap:
      'Start its body with enable_pipeline(), and leave room for a second copy of what it loads and stores.',
    spread: 'Raise the number of cores, and give each its share by get_core_index().',
  },
  bitmain: {
    title: 'Run the DMA and the TPU in parallel',
    overlap:
      'With two sets of buffers, put the next load, this computation and the last store between parallel_enable and parallel_disable.',
  },
}

function pipeline({ whatIf }: QueuedCase): Suggestion | undefined {
  const { serialLoops = new Map<number, string>(), chip } = whatIf.program
  const [reason] = serialLoops.values()
  if (!reason) return undefined
  const { title, overlap } = REMEDIES[chip.family]!
  return {
    rule: 'PIPE',
    title,
    advice: `${overlap} The bound is the time of the busiest pipe.`,
    evidence: `Copies and computing take turns, because ${reason}.`,
    basis: 'bound',
    gainNs: whatIf.recosted((same) => same, { overlapsFully: true }).gainNs,
    sites: [...serialLoops.keys()],
  }
}

function useMoreCores({ whatIf, simulation, lines }: QueuedCase): Suggestion | undefined {
  const { chip, cores, launchNs } = whatIf.program
  const [{ kind }] = cores
  const working = cores.filter((core, at) => core.kind === kind && whatIf.bare[at].some(({ work }) => work))
  const share = working.length / chip.cores[kind].count
  const { spread } = REMEDIES[chip.family]!
  if (!spread || share >= 1) return undefined
  const sharedLinks = simulation.usage.links.filter(({ name }) => chip.links[name].scope === 'chip')
  const linkNs = sum(sharedLinks.map(({ bytes, peakBytesPerNs }) => bytes / peakBytesPerNs))
  const workNs = simulation.timeNs - launchNs
  return {
    rule: 'CORES',
    title: `Spread the work over all ${chip.cores[kind].count} cores`,
    advice: `${spread} The bound is for equal shares, as far as the memory keeps up.`,
    evidence: `${working.length} of them ${working.length === 1 ? 'works' : 'work'}, and the memory is busy for ${percent(linkNs / workNs)} of the time.`,
    basis: 'bound',
    gainNs: workNs - Math.max(workNs * share, linkNs),
    sites: lines
      .toSorted((a, b) => b.busyNs - a.busyNs)
      .slice(0, 1)
      .map(({ site }) => site),
  }
}

export default {
  ...queuedRule(pipeline, useMoreCores),
  appliesTo: ({ chip }) => Object.hasOwn(REMEDIES, chip.family),
} satisfies Rule
