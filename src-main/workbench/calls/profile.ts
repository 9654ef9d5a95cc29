import { z } from 'zod'
import { InputError, unknownName } from '@engine/errors'
import { builtInChipIds, loadChip } from '../../catalog/chips'
import { builtInExamples, type Example } from '../../catalog/examples'
import { builtInKernelIds } from '../../catalog/kernel-files'
import type describeKernelsJob from '../../jobs/work/describe-kernels'
import type profileJob from '../../jobs/work/profile'
import type sweepJob from '../../jobs/work/sweep'
import type { ListedRun } from '../../store/store'
import { call, type CallContext } from '../api'
import { paramValue, profileRequest } from '../profile-request'

const MAX_SWEEP_POINTS = 200
const STARTED = 'examples-offered'
const run = z.string()

async function runExamples(examples: Example[], context: CallContext): Promise<ListedRun[]> {
  const orders = examples.flatMap(({ title, runs }) => runs.map((request) => ({ request, group: title })))
  const ids = await context.jobs.run<typeof profileJob>('profile', orders, context)
  return ids.map((id) => context.store.summary(id))
}

export const calls = {
  listChips: call(z.object({}), () =>
    builtInChipIds().map((id) => {
      const { name, family, clockMHz, cores } = loadChip(id)
      return {
        id,
        name,
        family,
        clockMHz,
        cores: Object.fromEntries(Object.entries(cores).map(([kind, { count }]) => [kind, count])),
      }
    }),
  ),

  /** Every figure of a chip by the path that an override takes, with where it comes from. */
  describeChip: call(z.object({ chip: z.string().min(1) }), (input) => {
    const chip = loadChip(input.chip)
    const valueAt = (path: string): unknown =>
      path
        .split('.')
        .reduce<unknown>((tree, key) => (tree as Record<string, unknown> | undefined)?.[key], chip)
    const figures = Object.entries(chip.provenance).map(([path, source]) => ({
      path,
      value: valueAt(path) as number,
      ...source,
    }))
    return {
      id: chip.id,
      name: chip.name,
      family: chip.family,
      figures: figures.filter(({ value }) => typeof value === 'number'),
    }
  }),

  listKernels: call(z.object({}), (_, context) =>
    context.jobs.run<typeof describeKernelsJob>(
      'describe-kernels',
      builtInKernelIds().map((kernel) => ({ kernel })),
      context,
    ),
  ),

  /** Also takes a kernel file. Ask again when the chip, the variant or a parameter changes: defaults follow them. */
  describeKernel: call(profileRequest, async (request, context) => {
    const [description] = await context.jobs.run<typeof describeKernelsJob>(
      'describe-kernels',
      [request],
      context,
    )
    return description
  }),

  profile: call(
    profileRequest.extend({ timeLimitSeconds: z.number().positive().optional() }),
    async ({ timeLimitSeconds, ...request }, context) => {
      const limits = timeLimitSeconds ? { runSeconds: timeLimitSeconds } : {}
      const [id] = await context.jobs.run<typeof profileJob>('profile', [{ request }], context, limits)
      return context.store.summary(id)
    },
  ),

  /** What a simulated run holds besides its timelines. `request` makes it again. */
  getSimulation: call(z.object({ run }), ({ run }, { store }) => {
    const opened = store.open(run)
    const [request, usage, linkShares] = [
      opened.part('request'),
      opened.part('usage'),
      opened.part('linkShares'),
    ]
    if (!request || !usage || !linkShares) throw new InputError(`Run ${opened.id} is not a simulation.`)
    return { request, usage, linkShares }
  }),

  sweep: call(
    z.object({
      request: profileRequest,
      param: z.string(),
      values: z.array(paramValue).min(1).max(MAX_SWEEP_POINTS),
    }),
    (input, context) => context.jobs.run<typeof sweepJob>('sweep', input, context),
  ),

  listExamples: call(z.object({}), () => builtInExamples()),

  runExample: call(z.object({ id: z.string() }), ({ id }, context) => {
    const examples = builtInExamples()
    const example = examples.find((candidate) => candidate.id === id)
    if (!example)
      throw unknownName(
        'example',
        id,
        examples.map((candidate) => candidate.id),
      )
    return runExamples([example], context)
  }),

  /** Fills a new store with the starter examples. It does so once, so deleted examples stay deleted. */
  addExamples: call(z.object({}), async (_, context): Promise<ListedRun[]> => {
    const { store } = context
    if (store.setting(STARTED)) return []
    store.setSetting(STARTED, 'yes')
    // Not cancellable, since it would not be offered again.
    return store.list().length > 0
      ? []
      : runExamples(
          builtInExamples().filter(({ starter }) => starter),
          { ...context, signal: undefined },
        )
  }),
}

type ProfileCalls = typeof calls
declare module '../api' {
  interface Api extends ProfileCalls {}
}
