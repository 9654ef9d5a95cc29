import type { CommandGroup } from '../command'
import { table } from '../text'

const pairs = (record: object): string =>
  Object.entries(record)
    .map(([name, value]) => `${name}=${value}`)
    .join(' ')

const addCatalogCommands: CommandGroup = (program, session) => {
  program
    .command('chips [id-or-file]')
    .description('list the built-in chips, or the figures of one chip')
    .action(async (chip?: string) => {
      if (chip !== undefined) {
        const described = await session.call('describeChip', { chip })
        const rows = described.figures.map(({ path, value, basis, note }) => [path, value, basis, note])
        return session.print(described, () => table(['figure', 'value', 'basis', 'source'], rows))
      }
      const chips = await session.call('listChips', {})
      session.print(chips, () =>
        table(
          ['id', 'family', 'MHz', 'cores'],
          chips.map(({ id, family, clockMHz, cores }) => [id, family, clockMHz, pairs(cores)]),
        ),
      )
    })

  program
    .command('kernels')
    .description('list the built-in kernels')
    .action(async () => {
      const kernels = await session.call('listKernels', {})
      session.print(kernels, () =>
        kernels
          .map(
            ({ id, description, variants, params }) =>
              `${id}: ${description}\n  variants: ${variants.join(', ')}\n  parameters: ${pairs(params)}`,
          )
          .join('\n'),
      )
    })

  program
    .command('examples [id]')
    .description('list the example comparisons, or run one')
    .option('--starters', 'add the starter examples, if the store is new')
    .action(async (id: string | undefined, { starters }: { starters?: boolean }) => {
      if (id === undefined && !starters) {
        const examples = await session.call('listExamples', {})
        return session.print(examples, () =>
          table(
            ['id', 'title'],
            examples.map((example) => [example.id, example.title]),
          ),
        )
      }
      const runs = await (id === undefined
        ? session.call('addExamples', {})
        : session.call('runExample', { id }))
      session.print({ runs }, () =>
        runs.length === 0
          ? 'The store is not new, so no examples were added.'
          : table(
              ['run', 'name', 'us'],
              runs.map(({ run, name, durationUs }) => [run, name, durationUs]),
            ),
      )
    })
}

export default addCatalogCommands
