import { Option, type Command } from 'commander'
import { INSTRUCTION_GROUPINGS } from '@engine/analysis/capture/other-sheets'
import type { InputOf } from '../../workbench/api'
import { parseNumber, type CommandGroup, type Session } from '../command'
import { printable, sections, table } from '../text'

const ROWS_FOR_PEOPLE = 40
const CSV_ROWS_PER_CALL = 20_000

type Table = InputOf<'captureTable'>['table']
type Fields<Of> = Omit<Extract<Table, { of: Of }>, 'of'>

interface TableOptions {
  filter?: string
  sort?: string
  ascending?: boolean
  top?: number
  csv?: boolean
}

function tableCommand(program: Command, usage: string, description: string): Command {
  return program
    .command(usage)
    .description(description)
    .option('--filter <text>', 'only rows that hold this text')
    .option('--sort <column>', 'sort by this column, largest first')
    .option('--ascending', 'smallest first')
    .option(
      '--top <rows>',
      `how many rows (default: ${ROWS_FOR_PEOPLE}; all with --json or --csv)`,
      parseNumber,
    )
    .option('--csv', 'print CSV')
}

async function printCsv(
  session: Session,
  request: InputOf<'captureTableCsv'>,
  top = Infinity,
): Promise<void> {
  for (let offset = 0, total = Infinity; offset < total; offset += CSV_ROWS_PER_CALL) {
    const limit = Math.min(CSV_ROWS_PER_CALL, top - offset)
    const page = await session.call('captureTableCsv', { ...request, offset, limit })
    total = Math.min(top, page.total)
    const text = process.stdout.isTTY ? printable(page.csv.replaceAll('\r', '')) : page.csv
    const readerHasLeft = await new Promise((resolve) => process.stdout.write(text, resolve))
    if (readerHasLeft || session.signal.aborted) return
  }
}

const addTableCommands: CommandGroup = (program, session) => {
  async function printTable(run: string, wanted: Table, options: TableOptions, facts = {}): Promise<void> {
    const request = {
      run,
      table: { ...wanted, text: options.filter },
      sort: options.sort === undefined ? undefined : { key: options.sort, descending: !options.ascending },
    }
    if (options.csv) return printCsv(session, request, options.top)
    const limit = options.top ?? (program.opts().json ? 2 ** 32 : ROWS_FOR_PEOPLE)
    const { columns, total, rows } = await session.call('captureTable', { ...request, limit })
    const keys = columns.map(({ key }) => key)
    session.print({ ...facts, columns, total, rows }, () =>
      sections(
        table(
          keys,
          rows.map((row) => keys.map((key) => row[key])),
        ),
        rows.length < total && `${rows.length} of ${total} rows. See more with --top.`,
      ),
    )
  }

  tableCommand(program, 'operators <run>', "tabulate a capture's operators")
    .addOption(
      new Option('--by <row>', 'what a row is (default: type, or name without types)').choices([
        'type',
        'name',
        'shape',
        'call',
      ]),
    )
    .addOption(new Option('--kind <kind>', 'only these operators').choices(['compute', 'communication']))
    .option('--step <step>', 'only this step')
    .option('--flagged', 'only calls with an impossible counter')
    .action(async (run: string, options: TableOptions & Partial<Fields<'operators'>>) => {
      const { lacks, flagged } = await session.call('operatorFacts', { run })
      if (lacks.length > 0)
        session.warn(`The capture has no ${lacks.join(', ')}. Profile at level 1 with pipe metrics for them.`)
      if (flagged > 0) session.warn(`Impossible counters of ${flagged} calls are left out. See --flagged.`)
      const { kind, step, by = lacks.includes('types') ? 'name' : 'type' } = options
      const sort = options.sort ?? (by === 'call' ? undefined : 'totalUs')
      const wanted = { of: 'operators', by, kind, step, flagged: options.flagged } as const
      await printTable(run, wanted, { ...options, sort }, { by, lacks, flagged })
    })

  tableCommand(program, 'communication <run>', "list the communication calls of a run's ranks")
    .option('--step <step>', 'only this step')
    .action((run: string, options: TableOptions & Fields<'communication'>) =>
      printTable(run, { of: 'communication', step: options.step }, options),
    )

  tableCommand(program, 'instructions <run>', 'tabulate the instructions of an "msprof op simulator" capture')
    .addOption(new Option('--by <row>', 'what a row is').choices(INSTRUCTION_GROUPINGS).default('name'))
    .option('--core <core>', 'only this core')
    .action((run: string, options: TableOptions & Fields<'instructions'>) =>
      printTable(
        run,
        { of: 'instructions', by: options.by, core: options.core },
        { sort: 'cycles', ...options },
      ),
    )

  tableCommand(program, 'tables <run> [name]', "list a capture's other tables, or print one").action(
    async (run: string, name: string | undefined, options: TableOptions) => {
      if (name !== undefined) return printTable(run, { of: 'source', name }, options)
      const tables = await session.call('sourceTables', { run })
      session.print({ tables }, () =>
        table(
          ['table', 'rows'],
          tables.map((source) => [source.name, source.rowCount]),
        ),
      )
    },
  )
}

export default addTableCommands
