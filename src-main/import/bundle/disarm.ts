import { isBuiltInChip } from '../../catalog/chips'
import { isBuiltInKernel } from '../../catalog/kernel-files'
import type { AnnotatedRun } from '../../store/store'

declare module '@engine/run/run' {
  interface RunSummary {
    /** The run came in a bundle with code that is not ours, so its request names no kernel and cannot be run. */
    kernelWithheld?: boolean
  }
}

/**
 * Views load the kernel of a run's request as they open, and loading runs it. So a request that brings source, or
 * names a file on this machine, loses both. The text stays readable in the part `sources`, which nothing runs.
 */
export function disarmed(run: AnnotatedRun): AnnotatedRun {
  if (!run.parts.request) return run
  const { source, chip, ...request } = run.parts.request
  const isChipOurs = chip === undefined || isBuiltInChip(chip)
  if (source === undefined && isBuiltInKernel(request.kernel) && isChipOurs) return run
  return {
    ...run,
    summary: { ...run.summary, kernelWithheld: true },
    parts: { ...run.parts, request: { ...request, kernel: '', chip: isChipOurs ? chip : undefined } },
  }
}
