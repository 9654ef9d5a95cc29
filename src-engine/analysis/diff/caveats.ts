import { stepsOfTasks } from '../capture/task-selection'
import type { Measure } from './diff'
import { mapBoth, type Both } from './keys'
import { isKernel, type Side } from './side'
import { isCutShort } from './steps'

function ofOneRun({ run }: Side): (string | false | undefined)[] {
  const { id, summary } = run
  return [
    summary.check?.passed === false && `${id} fails its check, so its time is that of a wrong result.`,
    summary.hazards?.[0] && `${id} has a hazard, so its result may be wrong. ${summary.hazards[0].message}`,
    summary.extrapolated &&
      `${id} is extrapolated, so a change of a per cent or two may come from its sampling.`,
    isCutShort(run) &&
      `The timeline of ${id} holds only its start, so lines and the critical path are not compared.`,
  ]
}

/** What makes the comparison less than fair. */
export function caveatsOf(sides: Both<Side>, measure: Measure): string[] {
  const capture = sides.find(({ operators }) => operators)
  const steps = mapBoth(sides, ({ operators }) => (operators ? stepsOfTasks(operators.tasks).length : 0))
  const caveats = [
    capture &&
      sides.some(isKernel) &&
      measure === 'operators' &&
      `One kernel stands against ${capture.operators!.order.length} operators of ${capture.run.id}. Name one operator and shape to compare the kernel with a call of it.`,
    steps.every(Boolean) &&
      steps[0] !== steps[1] &&
      `The captures hold ${steps[0]} and ${steps[1]} steps, so the calls of the extra steps count as added or removed.`,
    ...sides.flatMap(ofOneRun),
  ]
  return [...new Set(caveats.filter((caveat) => typeof caveat === 'string'))]
}
