import { InvalidArgumentError } from 'commander'
import type { TunePoint } from '@engine/tuning/tune/evaluate'
import type { Tuning } from '@engine/tuning/tune/search'
import { collectAssignment, collectList, type CommandGroup } from '../command'
import { requestOf, withRequestOptions, type RequestOptions } from '../request-options'
import { sections, table } from '../text'

const SHOWN_POINTS = 10

interface TuneFlags extends RequestOptions {
  space?: Record<string, string>
  simulate?: number | 'all'
  save?: boolean
}

function parseBudget(text: string): number | 'all' {
  if (text !== 'all' && !/^\d+$/.test(text))
    throw new InvalidArgumentError('It must be a whole number, or "all".')
  return text === 'all' ? text : Number(text)
}

const assignments = ({ params }: TunePoint, flag = ''): string =>
  Object.entries(params)
    .map(([name, value]) => `${flag}${name}=${value}`)
    .join(' ')

function describeTuning({ space, points, tried, simulated, pruned, best, start }: Tuning): string {
  const time = best ? 'simulatedUs' : 'estimatedUs'
  const fastest = points.filter((point) => point[time] !== undefined).sort((a, b) => a[time]! - b[time]!)
  return sections(
    `${points.length} points: ${pruned} illegal, ${tried} screened by prediction, ${simulated} simulated.`,
    table(
      [...Object.keys(space), 'simulated us', 'predicted us', 'if all cached'],
      fastest
        .slice(0, SHOWN_POINTS)
        .map(({ params, simulatedUs, predictedUs, predictedCachedUs }) => [
          ...Object.values(params),
          simulatedUs,
          predictedUs,
          predictedCachedUs,
        ]),
    ),
    start?.simulatedUs !== undefined &&
      `Untuned: ${start.simulatedUs.toFixed(3)} us with ${assignments(start)}`,
    best && `Best: ${best.simulatedUs!.toFixed(3)} us with ${assignments(best, '--set ')}`,
  )
}

const addTuneCommand: CommandGroup = (program, session) => {
  withRequestOptions(program.command('tune <kernel-or-file>'))
    .description("search a kernel's parameters for the fastest point; those given with --set stay fixed")
    .option(
      '--space <name=values>',
      "search these values, such as 64,128 or 64..256:32, in place of the kernel's lists; repeatable",
      collectAssignment,
    )
    .option(
      '--simulate <count>',
      'how many points to simulate: a number, 0 to only screen, or "all"',
      parseBudget,
    )
    .option('--save', 'store the best point as a run')
    .action(async (kernel: string, options: TuneFlags) => {
      const { request, ...tuning } = await session.call('tune', {
        request: requestOf(kernel, options),
        space: Object.fromEntries(
          Object.entries(options.space ?? {}).map(([name, values]) => [name, collectList(values)]),
        ),
        simulate: options.simulate,
      })
      const bestRequest = tuning.best && { ...request, params: { ...request.params, ...tuning.best.params } }
      const params = bestRequest && (await session.call('describeKernel', bestRequest)).params
      const saved = options.save && bestRequest ? await session.call('profile', bestRequest) : undefined
      const best = tuning.best && { ...tuning.best, params, run: saved?.run }
      session.print({ kernel: request.kernel, chip: request.chip, ...tuning, best }, () =>
        sections(describeTuning(tuning), saved && `Stored as ${saved.run}.`),
      )
    })
}

export default addTuneCommand
