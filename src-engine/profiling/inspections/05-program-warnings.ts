import type { Inspection } from '../profile'

declare module '../../program/program' {
  interface Program {
    /** What the dialect wants the kernel's author to know. */
    warnings?: string[]
  }
}

const passOnWarnings: Inspection = ({ experiment, run }) => {
  run.summary.warnings.push(...(experiment.program.warnings ?? []))
}

export default passOnWarnings
