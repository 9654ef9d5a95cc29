import { sum } from '../../../arithmetic'
import { DISPATCHER, type Instruction } from '../../../program/instruction'
import { atPeak, isLoad, isStore } from '../../rewrite/edits'
import { mergeInstructions, type Merging } from '../../rewrite/merge'
import { computeMerger, copyMerger, type Repeating } from '../../rewrite/mergers'
import { bytesText, countText, percent } from '../../wording'
import {
  gainAndSites,
  isWorthwhile,
  queuedRule,
  smallestThatPays,
  type QueuedCase,
  type Suggestion,
} from '../rule'
import type { Outcome, WhatIf } from '../what-if'

/** The families whose vector instructions take a repeat count and strides. */
const REPEATING: Record<string, Repeating | undefined> = { ascend: { maxRepeat: 255, repeatBytes: 256 } }

const merged = (whatIf: WhatIf, ...mergings: Merging[]): Outcome =>
  whatIf.rewritten((list, edits) =>
    mergings.reduce((last, merging) => mergeInstructions(last, merging, edits), list),
  )

function efficiencyOf({ work }: Instruction): string {
  return percent(work!.amount / work!.resource.peakPerNs / (work!.initNs + work!.workNs))
}

function mergeCopies(found: QueuedCase): Suggestion | undefined {
  const { whatIf, roofline } = found
  const merge = copyMerger(whatIf.program.chip)
  const loads: Merging = { picks: isLoad, merge, at: 'first' }
  const stores: Merging = { picks: isStore, merge, at: 'last' }
  const tightLoads = { ...loads, isTight: true }
  const choices = [[tightLoads], [stores], [tightLoads, stores], [loads], [loads, stores]]
  const outcomes = choices.map((mergings) => merged(whatIf, ...mergings))
  const savedCopies = outcomes.map(({ lines }) => sum(lines.map(({ count }) => count)))
  // Choices that merge the same copies need only one simulation.
  const best = smallestThatPays(outcomes.filter((_, at) => savedCopies.indexOf(savedCopies[at]) === at))
  const isBound = !isWorthwhile(found, best)
  if (isBound && roofline.verdict !== 'inefficient-mte') return undefined
  const outcome = isBound
    ? whatIf.recosted((copy, core) =>
        whatIf.runsOn(found.bottleneck, copy, core) ? atPeak(copy) : undefined,
      )
    : best
  if (outcome.lines.length === 0) return undefined
  const [{ example, count }] = outcome.lines
  return {
    rule: 'ITG',
    title: isBound ? 'Move more with each copy' : 'Merge small copies',
    advice: isBound
      ? 'Make the tiles larger and their rows longer. The bound is for copies at the peak rate of their path.'
      : `Replace each run of them by one copy, with strides if need be: ${countText(count)} copies fewer at the main line.`,
    evidence: `Each ${example.name} copy moves ${bytesText(example.work!.amount)}, at ${efficiencyOf(example)} of its path's peak at best.`,
    basis: isBound ? 'bound' : 'simulated',
    ...gainAndSites(outcome),
  }
}

function raiseRepeat(found: QueuedCase): Suggestion | undefined {
  const { whatIf, roofline, bottleneck } = found
  const { chip } = whatIf.program
  const onMatrixUnit = new Set(
    roofline.components.flatMap(({ isMatrixUnit, loads }) =>
      isMatrixUnit ? loads.map(({ name }) => name) : [],
    ),
  )
  const computes = ({ pipe, work }: Instruction): boolean =>
    pipe !== DISPATCHER && work!.resource.unit === 'op'
  const picks = (instruction: Instruction): boolean =>
    computes(instruction) && !onMatrixUnit.has(instruction.work!.resource.name)
  const best = merged(whatIf, { picks, merge: computeMerger(REPEATING[chip.family]), at: 'first' })
  const isBound = !isWorthwhile(found, best)
  if (isBound && roofline.verdict !== 'inefficient-compute') return undefined
  const isDispatchBound = chip.cores[bottleneck.coreKind]?.pipes[DISPATCHER] === bottleneck.pipe
  const outcome = isBound
    ? whatIf.recosted((instruction) => (computes(instruction) ? atPeak(instruction) : undefined), {
        withoutEffect: isDispatchBound ? 'dispatch' : undefined,
      })
    : best
  if (outcome.lines.length === 0) return undefined
  const [{ example, count }] = outcome.lines
  return {
    rule: 'AIP',
    title: `Do more with each ${example.name}`,
    advice: isBound
      ? 'Lay the data out so that each instruction covers more of it, in full steps. The bound is for instructions at the peak of their unit.'
      : `Replace the loop by one longer instruction, with a higher repeat and a full mask: ${countText(count)} instructions fewer at the main line.`,
    evidence: `Each ${example.name} does ${countText(example.work!.amount)} operations, at ${efficiencyOf(example)} of its unit's peak, and has to be dispatched.`,
    basis: isBound ? 'bound' : 'simulated',
    ...gainAndSites(outcome),
  }
}

export default queuedRule(mergeCopies, raiseRepeat)
