import type { CommandGroup } from '../command'
import { describeRun } from '../run-text'
import { sections } from '../text'

const addImport: CommandGroup = (program, session) => {
  program
    .command('import <paths...>')
    .description('import profiler output or traces: files, folders, folders of ranks, or archives of them')
    .action(async (paths: string[]) => {
      const { runs } = await session.call('importPaths', { paths })
      for (const { run, warnings } of runs) for (const warning of warnings) session.warn(`${run}: ${warning}`)
      session.print({ runs }, () => sections(...runs.map(describeRun)))
    })
}

export default addImport
