import { EXPORT_FORMATS } from '../../export/formats'
import type { CommandGroup } from '../command'

const addExport: CommandGroup = (program, session) => {
  program
    .command('export <run>')
    .description('write a run to a file')
    .requiredOption('--format <format>', Object.keys(EXPORT_FORMATS).join(', '))
    .requiredOption('--out <file>', 'the file to write')
    .option('--table <name>', 'for csv: which table (default: the tasks, or else the slices)')
    .action(async (run: string, options: { format: string; out: string; table?: string }) => {
      const written = await session.call('exportRun', { run, ...options })
      session.print(written, () => `Wrote ${written.bytes} bytes to ${written.out}.`)
    })
}

export default addExport
