import type { CommandGroup } from '../command'
import { table } from '../text'

const addTrashCommands: CommandGroup = (program, session) => {
  program
    .command('delete <runs...>')
    .description('move runs to the trash')
    .option('--forever', 'skip the trash, and free their space now')
    .action(async (runs: string[], { forever }: { forever?: boolean }) => {
      const result = await session.call('deleteRuns', { runs, forever })
      const hint = forever ? '' : ' "pipescope restore" undoes this.'
      session.print(result, () => `Deleted ${result.deleted.join(', ')}.${hint}`)
    })

  program
    .command('restore [ids...]')
    .description('take runs out of the trash (default: those deleted last)')
    .action(async (runs: string[]) => {
      const result = await session.call('restoreRuns', runs.length > 0 ? { runs } : {})
      session.print(result, () => `Restored ${result.restored.join(', ')}.`)
    })

  program
    .command('trash')
    .description('list the deleted runs')
    .option('--empty', 'remove them for good')
    .action(async ({ empty }: { empty?: boolean }) => {
      if (empty) return session.print(await session.call('emptyTrash', {}), () => 'The trash is empty now.')
      const runs = await session.call('listTrash', {})
      const rows = runs.map(({ run, name, deletedAt }) => [run, name, deletedAt])
      session.print(runs, () =>
        rows.length > 0 ? table(['run', 'name', 'deleted'], rows) : 'The trash is empty.',
      )
    })
}

export default addTrashCommands
