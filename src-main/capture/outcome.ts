import type { CaptureTarget } from './request'
import type { Ending } from './run-profiler'

export interface CaptureOutcome {
  outcome:
    | 'done'
    | 'cancelled'
    | 'unreachable'
    | 'setup-failed'
    | 'no-msprof'
    | 'program-failed'
    | 'connection-lost'
    | 'no-output'
  message: string
}

export function outcomeOf(
  { stage, status, reportedFailure, lastLine }: Ending,
  { host, folder, setup }: CaptureTarget,
  wasStopped: boolean,
): CaptureOutcome {
  const machine = host ?? 'this machine'
  const said = lastLine && ` The log ends with "${lastLine}".`
  if (wasStopped) return { outcome: 'cancelled', message: 'The capture was cancelled.' }
  if (!stage) {
    const hint = host ? ` Check that "ssh ${host}" logs in without a question.` : ''
    return { outcome: 'unreachable', message: `Cannot start bash on ${machine}.${said}${hint}` }
  }
  if (status === undefined) {
    const lost = host ? `The connection to ${host} was lost` : 'The shell was ended'
    return { outcome: 'connection-lost', message: `${lost} during the capture.` }
  }
  if (stage === 'search') {
    const hint = setup ? `, even after ${setup}` : ". Give CANN's set_env.sh as the set-up script"
    return { outcome: 'no-msprof', message: `msprof was not found on ${machine}${hint}.` }
  }
  if (stage !== 'program') {
    const faults = {
      output: 'The output folder cannot be made',
      folder: `The folder ${folder} cannot be entered`,
      setup: `The set-up script ${setup} is missing or stopped early`,
    }
    return { outcome: 'setup-failed', message: `${faults[stage]} on ${machine}.${said}` }
  }
  if (reportedFailure)
    return { outcome: 'program-failed', message: `The program failed: msprof says "${reportedFailure}".` }
  if (status !== 0)
    return {
      outcome: 'program-failed',
      message: `The program or msprof failed with exit code ${status}.${said}`,
    }
  return { outcome: 'done', message: 'The capture is complete.' }
}
