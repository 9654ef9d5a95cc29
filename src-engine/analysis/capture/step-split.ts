import { sum } from '../../arithmetic'
import type { StepTime } from '../../run/communication'

/** The first three add up to `stepUs`. */
export interface TimeSplit {
  computeUs: number
  exposedCommunicationUs: number
  idleUs: number
  overlappedUs: number
  stepUs: number
}

export interface StepSplit {
  steps: (StepTime & TimeSplit)[]
  mean: TimeSplit
  /** Worked out from the tasks, because the capture has no step table. */
  derived: boolean
}

/** `steps` must not be empty. */
export function stepSplit(steps: StepTime[]): StepSplit {
  const split = steps.map((step) => ({
    ...step,
    stepUs: step.computeUs + step.exposedCommunicationUs + step.idleUs,
  }))
  const mean = (field: keyof TimeSplit): number => sum(split.map((step) => step[field])) / split.length
  return {
    steps: split,
    mean: {
      computeUs: mean('computeUs'),
      exposedCommunicationUs: mean('exposedCommunicationUs'),
      idleUs: mean('idleUs'),
      overlappedUs: mean('overlappedUs'),
      stepUs: mean('stepUs'),
    },
    derived: steps.some((step) => step.derived),
  }
}
