import type { CommandGroup } from '../command'
import { describeRun } from '../run-text'
import { sections, table } from '../text'

const addLibraryCommands: CommandGroup = (program, session) => {
  program
    .command('runs')
    .description('list the stored runs')
    .option('--tag <tag>', 'only the runs with this tag')
    .action(async ({ tag }: { tag?: string }) => {
      const runs = (await session.call('listRuns', {})).filter(({ tags }) => !tag || tags.includes(tag))
      session.print(runs, () =>
        runs.length === 0
          ? `No runs ${tag ? 'have this tag' : 'yet. Make one with "pipescope profile" or "pipescope import"'}.`
          : table(
              ['run', 'name', 'origin', 'chip', 'us', 'tags', ''],
              runs.map(({ run, name, origin, chip, durationUs, tags, isBaseline }) => [
                run,
                name,
                origin,
                chip,
                durationUs,
                tags.join(', '),
                isBaseline ? 'baseline' : '',
              ]),
            ),
      )
    })

  program
    .command('show <run>')
    .description("print a run's summary")
    .option('--slices', 'also list every slice')
    .action(async (run: string, options: { slices?: boolean }) => {
      const summary = await session.call('getRun', { run })
      const sliceList = options.slices ? await session.call('listSlices', { run }) : undefined
      session.print({ ...summary, sliceList }, () =>
        sections(
          describeRun(summary),
          sliceList &&
            table(
              ['track', 'name', 'start ns', 'duration ns', 'depth'],
              sliceList.map(({ track, name, startNs, durNs, depth }) => [track, name, startNs, durNs, depth]),
            ),
        ),
      )
    })

  program
    .command('rename <run> <name>')
    .description('rename a run')
    .action(async (run: string, name: string) => {
      const renamed = await session.call('renameRun', { run, name })
      session.print(renamed, () => `${renamed.run} is now "${renamed.name}".`)
    })
}

export default addLibraryCommands
