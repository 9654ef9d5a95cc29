import { collectList, parseNumber, type CommandGroup } from '../command'
import { requestOf, withRequestOptions, type RequestOptions } from '../request-options'
import { describeRun } from '../run-text'
import { table } from '../text'

const addProfileCommands: CommandGroup = (program, session) => {
  withRequestOptions(program.command('profile <kernel-or-file>'))
    .description('simulate and predict a kernel, and store the run')
    .option('--check', "also run it on numbers against the kernel's reference")
    .option('--name <name>', 'the name of the run')
    .option('--time-limit <seconds>', 'end a kernel that runs longer', parseNumber)
    .action(
      async (
        kernel: string,
        options: RequestOptions & { check?: boolean; name?: string; timeLimit?: number },
      ) => {
        const { check, name, timeLimit: timeLimitSeconds } = options
        const run = await session.call('profile', {
          ...requestOf(kernel, options),
          check,
          name,
          timeLimitSeconds,
        })
        run.warnings.forEach(session.warn)
        session.print(run, () => describeRun(run))
        if (run.check?.passed === false) session.fail('The check failed.')
        else if (check && run.hazards?.length)
          session.fail('The values are right in program order, but the kernel has hazards.')
      },
    )

  withRequestOptions(program.command('sweep <kernel-or-file>'))
    .description('simulate and predict a kernel for each value of one parameter')
    .requiredOption('--param <name>', 'the parameter to vary')
    .requiredOption('--values <list>', 'its values, with commas between', collectList)
    .action(async (kernel: string, options: RequestOptions & { param: string; values: string[] }) => {
      const { param, values } = options
      const points = await session.call('sweep', { request: requestOf(kernel, options), param, values })
      const rows = points.map(({ value, simulatedUs, predictedUs, refusal }) => [
        value,
        simulatedUs,
        predictedUs,
        refusal,
      ])
      session.print({ param, points }, () => table([param, 'simulated us', 'predicted us', ''], rows))
    })
}

export default addProfileCommands
