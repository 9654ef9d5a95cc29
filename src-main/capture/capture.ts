import { homedir } from 'node:os'
import { InputError } from '@engine/errors'
import { withScratchFolder } from '../import/scratch'
import type importJob from '../jobs/work/import'
import type { ListedRun } from '../store/store'
import type { CallContext } from '../workbench/api'
import { fetchOutput } from './fetch-output'
import { outcomeOf, type CaptureOutcome } from './outcome'
import { planCapture, planText, type CapturePlan } from './plan'
import { quote } from './quote'
import type { CaptureRequest } from './request'
import { runProfiler } from './run-profiler'

declare module '../workbench/protocol' {
  interface Progress {
    /** A line that a captured program printed. */
    logLine?: string
  }
}

export interface CaptureResult extends CaptureOutcome {
  command: string
  /** Where msprof wrote, as `host:folder` on a server. It is never removed. */
  output?: string
  runs: ListedRun[]
}

/** A stop ends the step that is under way: first the program, and then the fetching of what it left. */
const stops = new Map<string, AbortController>()

export const stopCapture = (id: string): void => stops.get(id)?.abort()

function nextStep(id: string, { signal }: CallContext): AbortSignal {
  const stop = new AbortController()
  stops.set(id, stop)
  return AbortSignal.any(signal ? [signal, stop.signal] : [stop.signal])
}

async function importOutput(
  { target: { host }, program, args, name }: CaptureRequest,
  plan: CapturePlan,
  warnings: string[],
  context: CallContext,
): Promise<ListedRun[]> {
  if (host) {
    context.onProgress?.({ stage: 'Fetching the output' })
    await fetchOutput(plan, context)
  }
  const sources = [host ? plan.archive : plan.outputFolder.replace(/^~/, () => homedir())]
  const facts = { ...(host && { host }), program: [program, ...args].map(quote).join(' ') }
  const ids = await withScratchFolder((scratchFolder) =>
    context.jobs.run<typeof importJob>(
      'import',
      { sources, scratchFolder, captured: { name, facts, warnings } },
      context,
    ),
  )
  return ids.map((id) => context.store.summary(id))
}

/** Runs the profiler and imports its output. However the program ends, what it left is imported if it can be. */
export async function capture(request: CaptureRequest, context: CallContext): Promise<CaptureResult> {
  const { id, target } = request
  const plan = planCapture(request, context.store.file)
  if (stops.has(id)) throw new InputError('This capture is already running.')
  try {
    const stop = nextStep(id, context)
    const stage = `Profiling on ${target.host ?? 'this machine'}`
    context.onProgress?.({ stage })
    const ending = await runProfiler(plan, target, stop, (logLine) =>
      context.onProgress?.({ stage, logLine }),
    )
    const result: CaptureResult = {
      ...outcomeOf(ending, target, stop.aborted),
      command: planText(plan),
      runs: [],
    }
    if (ending.stage !== 'program') return result
    result.output = target.host ? `${target.host}:${plan.outputFolder}` : plan.outputFolder
    if (context.signal?.aborted) return result
    const isDone = result.outcome === 'done'
    const signal = nextStep(id, context)
    try {
      const warnings = isDone ? [] : [`${result.message} This run holds what was written until then.`]
      return { ...result, runs: await importOutput(request, plan, warnings, { ...context, signal }) }
    } catch (error) {
      if (signal.aborted)
        return { ...result, outcome: 'cancelled', message: 'The import of the output was cancelled.' }
      if (!(error instanceof InputError)) throw error
      return isDone
        ? {
            ...result,
            outcome: 'no-output',
            message: `The program ended, but nothing was imported. ${error.message}`,
          }
        : { ...result, message: `${result.message} Nothing was imported. ${error.message}` }
    }
  } finally {
    stops.delete(id)
  }
}
