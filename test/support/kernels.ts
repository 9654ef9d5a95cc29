import { loadKernel } from '@engine/dialects/load-kernel'
import { InputError } from '@engine/errors'
import { Experiment } from '@engine/profiling/experiment'
import { profile, settingOf, type ProfileRequest } from '@engine/profiling/profile'
import { loadChip } from '@main/catalog/chips'
import { openRequest } from '@main/catalog/kernels'

/** A stored run's worth of results for a built-in kernel, in this thread. */
export function profileRun(request: ProfileRequest) {
  const opened = openRequest(request)
  return profile(opened.loaded, opened.chip, opened.request)
}

/** For tests that need only times, or one pass of their own. */
export function experimentOf(request: ProfileRequest, budgetInstructions?: number) {
  const { loaded, chip } = openRequest(request)
  const program = loaded.guard(() => loaded.kernel.compile(settingOf(loaded, chip, request)))
  return new Experiment(program, { without: request.without, budgetInstructions })
}

/** An ascend kernel whose `build` has this body. The body starts on line 2 of `test.ts`. */
export function ascendSource(buildBody: string) {
  return `import { defineKernel } from 'pipescope/ascend'; export default defineKernel({ build({ gm, chip }) {\n${buildBody}\n} })`
}

/** Profiles kernel text as the file `test.ts`. */
export function profileSource(text: string, options: Partial<ProfileRequest> = {}) {
  const loaded = loadKernel({ path: 'test.ts', text }, (specifier) => {
    throw new InputError(`No file ${specifier}`)
  })
  return profile(loaded, loadChip(options.chip ?? 'ascend-910b2', options.overrides), {
    kernel: 'test.ts',
    ...options,
  })
}
