import type { CommandGroup } from '../command'

const addAnnotationCommands: CommandGroup = (program, session) => {
  program
    .command('tag <run> <tags...>')
    .description('add tags to a run')
    .option('--remove', 'take them off instead')
    .action(async (run: string, given: string[], { remove }: { remove?: boolean }) => {
      const { tags: before } = await session.call('getRun', { run })
      const tags = remove ? before.filter((tag) => !given.includes(tag)) : [...before, ...given]
      const tagged = await session.call('annotateRun', { run, tags })
      session.print(tagged, () => `Tags of ${tagged.run}: ${tagged.tags.join(', ') || 'none'}.`)
    })

  program
    .command('note <run> <text>')
    .description("set a run's note; an empty text removes it")
    .action(async (run: string, note: string) => {
      const noted = await session.call('annotateRun', { run, note })
      session.print(noted, () => `The note of ${noted.run} is ${note ? 'set' : 'removed'}.`)
    })

  program
    .command('baseline [run]')
    .description('show or set the run that the word "baseline" stands for')
    .option('--clear', 'have no baseline')
    .action(async (run: string | undefined, { clear }: { clear?: boolean }) => {
      if (run || clear) await session.call('setBaseline', { run: clear ? null : run! })
      const found = (await session.call('listRuns', {})).find(({ isBaseline }) => isBaseline)
      session.print({ baseline: found?.run ?? null }, () =>
        found ? `The baseline is ${found.run}, "${found.name}".` : 'There is no baseline.',
      )
    })
}

export default addAnnotationCommands
