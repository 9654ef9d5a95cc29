import type { CoreLoad } from '@engine/analysis/capture/core-load'
import type { RankReport } from '@engine/analysis/capture/ranks'
import { parseNumber, type CommandGroup } from '../command'
import { sections, table } from '../text'

const SPLIT = ['stepUs', 'computeUs', 'exposedCommunicationUs', 'idleUs', 'overlappedUs'] as const

/** A table of the records' fields, under the names that they have in JSON. */
function fieldTable<Row>(rows: Row[], keys: readonly (keyof Row & string)[]): string | false {
  const used = keys.filter((key) => rows.some((row) => row[key] !== undefined))
  const cells = rows.map((row) => used.map((key) => row[key] as string | number))
  return rows.length > 0 && table(used, cells)
}

function verdictText({ slowRank, ranks, comparable }: RankReport): string {
  if (ranks.length < 2) return 'Import the ranks of a job together to compare them.'
  if (!comparable) return 'These ranks have no steps or communication calls to compare.'
  if (!slowRank) return 'No rank stands out as the one that the others wait for.'
  const { rank, delayUs, basis, alsoSlow, extraComputeUs, extraIdleUs } = slowRank
  return [
    `Slow rank: ${rank}.`,
    basis === 'calls'
      ? `It came last to calls at which others waited ${delayUs.toFixed(3)} us.`
      : `It spends ${delayUs.toFixed(3)} us a step less in communication than the others, who wait there.`,
    alsoSlow.length > 0 && `Nearly as slow: ${alsoSlow.join(', ')}.`,
    extraComputeUs !== undefined &&
      `Against the others, per step: compute ${extraComputeUs.toFixed(3)} us, idle ${extraIdleUs?.toFixed(3)} us.`,
  ]
    .filter(Boolean)
    .join(' ')
}

function ranksText(report: RankReport): string {
  const { ranks, slowRank, missingRanks, links } = report
  return sections(
    verdictText(report),
    missingRanks.length > 0 && `Not imported, and perhaps slower: ranks ${missingRanks.join(', ')}.`,
    fieldTable(slowRank?.calls ?? [], ['name', 'step', 'waitUs', 'waitingRanks']),
    fieldTable(
      ranks.map((row) => ({ ...row, ...row.split })),
      ['rank', 'run', ...SPLIT, 'lastCalls', 'sharedCalls', 'causedWaitUs', 'waitedUs', 'suggestedOffsetNs'],
    ),
    fieldTable(links, [
      'sourceRank',
      'targetRank',
      'group',
      'transport',
      'bytes',
      'transitUs',
      'gbPerSecond',
    ]),
  )
}

function coresText({ name, type, durationUs, kinds, subCores, paths, advice }: CoreLoad): string {
  const pipes = [...new Set(kinds.flatMap(({ pipeRatios }) => Object.keys(pipeRatios)))]
  return sections(
    `${name} (${type}): ${durationUs} us`,
    fieldTable(kinds, ['kind', 'count', 'minUs', 'meanUs', 'maxUs', 'imbalance']),
    table(
      ['block', 'core', 'timeUs', ...pipes, 'l2HitRatio'],
      subCores.map((core) => [
        core.block,
        core.name,
        core.timeUs,
        ...pipes.map((pipe) => core.pipes[pipe]?.ratio),
        core.l2HitRatio,
      ]),
    ),
    fieldTable(paths, ['from', 'to', 'bytes', 'gbPerSecond', 'peakRatio']),
    advice.join('\n'),
  )
}

const addFigureCommands: CommandGroup = (program, session) => {
  program
    .command('steps <run>')
    .description('split each step into compute, exposed communication and idle')
    .action(async (run: string) => {
      const split = await session.call('stepSplit', { run })
      session.print(split, () =>
        sections(
          fieldTable(split.steps, ['step', 'subject', ...SPLIT, 'bubbleUs', 'preparingUs']),
          split.derived && 'Worked out from the operators, because the capture has no step table.',
        ),
      )
    })

  program
    .command('ranks <run>')
    .description("compare the ranks of a run's job: steps, the slow rank and link bandwidth")
    .option('--step <step>', 'only this step')
    .action(async (run: string, { step }: { step?: string }) => {
      const report = await session.call('rankReport', { run, step })
      session.print(report, () => ranksText(report))
    })

  program
    .command('cores <run>')
    .description('print the load per core and the memory paths of an "msprof op" capture')
    .option('--block <number>', 'the memory paths of this block only', parseNumber)
    .action(async (run: string, { block }: { block?: number }) => {
      const load = await session.call('coreLoad', { run, block })
      session.print(load, () => coresText(load))
    })

  program
    .command('task <run> <number>')
    .description('print all that a capture holds about one call of an operator')
    .action(async (run: string, number: string) => {
      const details = await session.call('taskDetails', { run, task: Number(number) })
      const { text, startUs, durationUs, counters, impossible } = details
      session.print(details, () =>
        table(
          ['field', 'value'],
          [
            ...Object.entries({ ...text, startUs, durationUs, ...counters }),
            ...impossible.map(({ counter, value }) => [`${counter} (impossible)`, value]),
          ].map(([field, value]) => [field, String(value)]),
        ),
      )
    })
}

export default addFigureCommands
