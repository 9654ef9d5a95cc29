import type { InputOf } from '../../workbench/api'
import { parseNumber, type CommandGroup } from '../command'
import { sections, table } from '../text'

type Input = InputOf<'acrossChips'>

const addAcross: CommandGroup = (program, session) => {
  program
    .command('across <operator>')
    .description('time add or matmul on every chip, side by side')
    .option('--dtype <type>', 'fp16 (the default), bf16, fp32 or int8')
    .option('--m <rows>', 'of a matmul', parseNumber)
    .option('--n <count>', 'the elements of an add, or the columns of a matmul', parseNumber)
    .option('--k <depth>', 'of a matmul', parseNumber)
    .action(async (operator: Input['operator'], { dtype, m, n, k }: Omit<Input, 'operator'>) => {
      const result = await session.call('acrossChips', { operator, dtype, m, n, k })
      const timed = result.rows.filter(({ reason }) => reason === undefined)
      session.print(result, () =>
        sections(
          result.operator,
          table(
            ['chip', 'kernel', 'dtype', 'simulated us', 'roofline us', 'Gop/s', 'GB/s', 'trust'],
            timed.map((row) => [
              row.chip,
              row.request?.kernel,
              row.dtype,
              row.simulatedUs,
              row.rooflineUs,
              row.operationsPerSecond! / 1e9,
              row.bytesPerSecond! / 1e9,
              row.trust?.label.split(/ on \d|[:,]/)[0],
            ]),
          ),
          result.rows.flatMap(({ chip, reason }) => (reason ? [`${chip}: ${reason}`] : [])).join('\n'),
        ),
      )
    })
}

export default addAcross
