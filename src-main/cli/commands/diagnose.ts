import { InputError } from '@engine/errors'
import { parseNumber, type CommandGroup } from '../command'
import { describeCapture, describeCosts, describeFindings, describeRoofline } from '../diagnosis-text'
import { sections } from '../text'

interface DiagnoseOptions {
  chip?: string
  task?: number
  vectorUtilisation?: number
  matrixUtilisation?: number
  timeRatio?: number
}

const addDiagnose: CommandGroup = (program, session) => {
  program
    .command('diagnose <run>')
    .description('say what limits a kernel, or which operators of a capture to fix first')
    .option(
      '--task <number>',
      "judge one operator of a capture, counted from 0 in the capture's order",
      parseNumber,
    )
    .option('--chip <id-or-file>', 'the chip of a capture that does not name its own')
    .option(
      '--vector-utilisation <fraction>',
      'a vector kernel is bound from here (default 0.6)',
      parseNumber,
    )
    .option(
      '--matrix-utilisation <fraction>',
      'a kernel on the matrix unit is bound from here (default 0.8)',
      parseNumber,
    )
    .option('--time-ratio <fraction>', 'a pipe counts as always busy from here (default 0.8)', parseNumber)
    .action(async (run: string, options: DiagnoseOptions) => {
      const { chip, task, vectorUtilisation, matrixUtilisation, timeRatio } = options
      const thresholds = { vectorUtilisation, matrixUtilisation, timeRatio }
      const summary = await session.call('getRun', { run })
      const { roofline, capture } = await session.call('diagnose', { run, chip, task, thresholds })
      if (!roofline && !capture) {
        const subject = task === undefined ? `Run ${summary.run}` : `Task ${task}`
        throw new InputError(`${subject} does not say how busy its pipes were, so it cannot be diagnosed.`)
      }
      const costs = summary.parts.includes('steps') ? await session.call('getCosts', { run }) : undefined
      const { findings, upgrades } = summary
      const times = costs && {
        criticalPath: costs.criticalPath.shares,
        stalls: costs.stalls,
        lines: costs.lines,
      }
      session.print(
        { run: summary.run, verdict: roofline?.verdict, roofline, findings, upgrades, ...times, ...capture },
        () =>
          sections(
            roofline && describeRoofline(roofline),
            describeFindings(summary),
            costs && describeCosts(costs),
            capture && describeCapture(capture),
          ),
      )
    })
}

export default addDiagnose
