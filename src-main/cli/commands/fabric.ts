import { collectList, parseNumber, type CommandGroup } from '../command'
import { requestOf, withRequestOptions, type RequestOptions } from '../request-options'
import { sections, table } from '../text'

const PRINTED_CHANNELS = 40

const addFabricCommands: CommandGroup = (program, session) => {
  program
    .command('traffic <run>')
    .description('list what each link and relay of a run on a topology carried')
    .action(async (run: string) => {
      const channels = await session.call('listChannels', { run })
      session.print({ channels }, () =>
        sections(
          table(
            ['channel', 'type', 'busy us', 'bytes', 'duplicate bytes'],
            channels
              .slice(0, PRINTED_CHANNELS)
              .map((use) => [use.name, use.type, use.busyUs, use.bytes, use.duplicateBytes]),
          ),
          channels.length > PRINTED_CHANNELS &&
            `These are the busiest of ${channels.length}. --json lists all.`,
        ),
      )
    })

  withRequestOptions(program.command('crossover <kernel-or-file>'))
    .description("time a kernel's variants against a size, and find where they cross the first")
    .option('--param <name>', "the size; by default the kernel's first number")
    .option('--values <list>', 'its values, with commas between', collectList)
    .option('--variants <list>', 'the variants, the baseline first', collectList)
    .action(
      async (
        kernel: string,
        options: RequestOptions & { param?: string; values?: string[]; variants?: string[] },
      ) => {
        const { param, values, variants } = options
        const request = requestOf(kernel, options)
        const result = await session.call('crossover', {
          request,
          param,
          variants,
          values: values?.map((value) => parseNumber(value)),
        })
        const { curves } = result
        const crossings = curves.flatMap(({ variant, crossovers }) =>
          crossovers.map(
            ({ value, becomes }) =>
              `${variant} becomes ${becomes} than ${curves[0].variant} at ${result.param} = ${value}.`,
          ),
        )
        const refusals = new Set(
          curves.flatMap(({ points }) => points.flatMap(({ refusal }) => refusal ?? [])),
        )
        refusals.forEach((refusal) => session.warn(refusal))
        session.print(result, () =>
          sections(
            table(
              [result.param, ...curves.map(({ variant }) => `${variant} us`)],
              curves[0].points.map(({ value }, at) => [
                value,
                ...curves.map(({ points }) => points[at].simulatedUs),
              ]),
            ),
            crossings.join('\n') || `No variant crosses ${curves[0].variant} at these sizes.`,
          ),
        )
      },
    )
}

export default addFabricCommands
