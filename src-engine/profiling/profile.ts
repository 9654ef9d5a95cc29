import type { Overrides } from '../chips/resolve'
import type { Chip } from '../chips/schema'
import type { LoadedKernel } from '../dialects/load-kernel'
import type { Prediction } from '../prediction/verrocchio'
import { resolveSetting, type KernelSetting } from '../program/kernel'
import { paramsAsJson, type Params } from '../program/params'
import { startedFrom, type StartState } from '../program/start-state'
import type { Run } from '../run/run'
import type { Simulation } from '../simulation/simulate'
import { checkValues, type CheckResult } from '../values/check'
import { Experiment, type ProgressListener } from './experiment'
import { splitGap, type GapEntry } from './gap'

const MAX_SLICES = 1_500_000
const MAX_PREDICTED_SLICES = 200_000

/** What the user asked for. It is stored with the run, so that the run can be made again or varied. */
export interface ProfileRequest {
  /** A built-in kernel's id, or the path of a kernel file. */
  kernel: string
  /** Stands in for the content of that file, as in an editor with unsaved changes. */
  source?: string
  /** A chip's id, or the path of a chip file. By default the kernel's first. */
  chip?: string
  variant?: string
  params?: Params
  overrides?: Overrides
  without?: string[]
  exact?: boolean
  check?: boolean
  name?: string
  start?: StartState
}

declare module '../run/run' {
  interface RunSummary {
    kernel?: string
    variant?: string
    params?: Params
    /** The effects that were on. */
    effects?: string[]
    simulatedUs?: number
    predictedUs?: number
    gap?: GapEntry[]
    instructions?: number
    extrapolated?: boolean
    check?: CheckResult
  }
  interface RunParts {
    request: ProfileRequest
    /** As it was simulated, overrides included. */
    chip: Chip
  }
}

export interface Profiled {
  request: ProfileRequest
  loaded: LoadedKernel
  setting: KernelSetting
  experiment: Experiment
  simulation: Simulation
  prediction: Prediction
  run: Run
}

/** Adds to the summary and the parts of a fresh run. Each file in `inspections/` exports one; they run in order of name. */
export type Inspection = (profiled: Profiled) => void

const inspections = import.meta.glob<Inspection>('./inspections/*.ts', { eager: true, import: 'default' })

/** The kernel's setting for a request. A check starts from the kernel's small shape. */
export function settingOf({ kernel }: LoadedKernel, chip: Chip, request: ProfileRequest): KernelSetting {
  return resolveSetting(kernel, chip, request.variant, {
    ...(request.check ? kernel.checkParams : {}),
    ...request.params,
  })
}

function defaultName(
  { kernel, params = {}, overrides = {}, without = [] }: ProfileRequest,
  { chip, variant }: KernelSetting,
): string {
  const changes = Object.entries({ ...params, ...overrides }).map(([name, value]) => `${name}=${value}`)
  const shortKernel =
    kernel.endsWith('.ts') || kernel.endsWith('.js') ? kernel.replace(/^.*[\\/]/, '') : kernel
  const words = [
    shortKernel,
    variant === 'default' ? '' : variant,
    ...changes,
    without.length > 0 ? `without ${without.join(',')}` : '',
  ]
  return `${words.filter(Boolean).join(' ')} on ${chip.id}`
}

/** Simulates and predicts a kernel on a chip, and explains the difference. */
export function profile(
  loaded: LoadedKernel,
  chip: Chip,
  request: ProfileRequest,
  onProgress?: ProgressListener,
): Run {
  return loaded.guard(() => {
    const { exact = false } = request
    const setting = settingOf(loaded, chip, request)
    const program = startedFrom(loaded.kernel.compile(setting), request.start)
    const experiment = new Experiment(program, { without: request.without, onProgress })
    const simulation = experiment.simulate({ exact, maxSlices: MAX_SLICES })
    const prediction = experiment.predict({ exact, maxSlices: MAX_PREDICTED_SLICES })
    const { timeline, steps, shares, truncated } = simulation.recording!
    const simulatedUs = simulation.timeNs / 1000
    const run: Run = {
      summary: {
        name: request.name ?? defaultName(request, setting),
        origin: 'simulated',
        chip: chip.id,
        kernel: request.kernel,
        variant: setting.variant,
        params: paramsAsJson(setting.params),
        effects: [...experiment.effects],
        simulatedUs,
        predictedUs: prediction.timeNs / 1000,
        gap:
          experiment.machine.splitGap?.(experiment, simulation, prediction) ??
          splitGap(experiment, simulation, prediction, exact),
        instructions: simulation.instructions,
        extrapolated: simulation.extrapolated,
        check: request.check
          ? checkValues(program, (store) =>
              experiment.machine.execute(program, store, () => experiment.progress('Checking values')),
            )
          : undefined,
        durationUs: simulatedUs,
        slices: timeline.slices.startNs.length,
        flows: timeline.flows.to.length,
        tasks: 1,
        taskUs: simulatedUs,
        repairs: [],
        warnings: truncated
          ? ['The timeline holds only the start of this long run. The totals cover all of it.']
          : [],
      },
      parts: {
        timeline,
        steps,
        usage: simulation.usage,
        predictedTimeline: prediction.recording?.timeline,
        linkShares: { simulated: shares, predicted: prediction.recording?.shares ?? [] },
        sources: loaded.sources,
        request,
        chip,
      },
    }
    for (const inspect of Object.values(inspections))
      inspect({ request, loaded, setting, experiment, simulation, prediction, run })
    return run
  })
}
