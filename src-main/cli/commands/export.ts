import { EXPORT_FORMATS } from '../../export/formats'
import { STRIPPABLE, type Strippable } from '../../export/strip'
import { collectList, type CommandGroup } from '../command'

interface ExportFlags {
  format: string
  out: string
  table?: string
  strip?: string[]
}

const addExport: CommandGroup = (program, session) => {
  program
    .command('export <run> [others...]')
    .description('write a run, or its comparison with others, to a file')
    .requiredOption('--format <format>', Object.keys(EXPORT_FORMATS).join(', '))
    .requiredOption('--out <file>', 'the file to write')
    .option('--table <name>', 'for csv: which table (default: the tasks, or else the slices)')
    .option('--strip <what>', `leave out ${STRIPPABLE.join(', ')}, or all; comma-separated`, collectList)
    .action(async (run: string, others: string[], { strip: given = [], ...options }: ExportFlags) => {
      const strip = given.flatMap((what) => (what === 'all' ? STRIPPABLE : (what as Strippable)))
      const written = await session.call('exportRun', { run, others, strip, ...options })
      session.print(written, () => `Wrote ${written.bytes} bytes to ${written.out}.`)
    })
}

export default addExport
