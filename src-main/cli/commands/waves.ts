import { text as readAll } from 'node:stream/consumers'
import type { OccupancyPoint, OccupancyReport } from '@engine/analysis/waves/calculator'
import type { CompiledKernel } from '@engine/analysis/waves/resource-usage'
import { percent } from '@engine/analysis/wording'
import { readTextFile } from '../../catalog/text-file'
import { collectAssignment, parseNumber, type CommandGroup } from '../command'
import { sections, table } from '../text'

interface OccupancyOptions {
  chip?: string
  override?: Record<string, string>
  threads?: number
  registers?: number
  scalarRegisters?: number
  shared?: number
  resourceUsage?: string
  curves?: boolean
}

/** One row for each stretch of equal occupancy. */
function curveTable(title: string, points: OccupancyPoint[], maxWaves: number): string {
  return table(
    [`${title} up to`, 'waves', '', 'limited by'],
    points
      .filter(({ waves }, at) => waves !== points[at + 1]?.waves)
      .map(({ value, waves, limitedBy }) => [
        value,
        waves,
        '#'.repeat(Math.round((32 * waves) / maxWaves)),
        limitedBy.join(', '),
      ]),
  )
}

function reportText(report: OccupancyReport, withCurves?: boolean, compiled?: CompiledKernel): string {
  const { chip, resources, waves, maxWaves, share, limitedBy, limits, wavesPerBlock, curves } = report
  const lines = [
    `${compiled?.name ?? 'A block'} on ${chip}: ${resources.threads} threads, ${resources.registers} registers, ${resources.scalarRegisters} scalar registers, ${resources.sharedBytes} B of shared memory`,
    `Occupancy ${percent(share)}: ${waves} of ${maxWaves} waves, limited by ${limitedBy.join(' and ')}`,
    `The registers allow ${report.wavesPerSchedulerByRegisters} waves on a scheduler.`,
    ...(compiled?.privateBytes
      ? [`Each thread has ${compiled.privateBytes} B of private memory, which lies in global memory.`]
      : []),
  ]
  return sections(
    lines.join('\n'),
    table(
      ['limit', 'blocks', 'waves'],
      limits.map(({ limit, blocks }) => [limit, blocks, blocks * wavesPerBlock]),
    ),
    withCurves && curveTable('threads', curves.threads, maxWaves),
    withCurves && curveTable('registers', curves.registers, maxWaves),
    withCurves && curveTable('shared bytes', curves.sharedBytes, maxWaves),
  )
}

const addWaveCommands: CommandGroup = (program, session) => {
  program
    .command('occupancy')
    .description("count the waves that a GPU's processor holds at once, and name the limit")
    .option('--chip <id-or-file>', 'a chip that runs waves (default: the first built-in one)')
    .option('--override <path=value>', 'change a figure of the chip; repeatable', collectAssignment)
    .option('--threads <count>', 'of a block (default: 256)', parseNumber)
    .option('--registers <count>', 'of a thread (default: 32)', parseNumber)
    .option('--scalar-registers <count>', 'of a wave (default: 16)', parseNumber)
    .option('--shared <bytes>', 'shared memory of a block (default: 0)', parseNumber)
    .option('--resource-usage <file>', "take the last three from a compiler's report; - reads standard input")
    .option('--curves', 'also print the occupancy against each resource')
    .action(async (options: OccupancyOptions) => {
      const { chip, override: overrides, threads, resourceUsage: file, curves } = options
      const calculate = (compiled?: CompiledKernel): Promise<OccupancyReport> =>
        session.call('occupancy', {
          chip,
          overrides,
          threads,
          registers: options.registers ?? compiled?.registers,
          scalarRegisters: options.scalarRegisters ?? compiled?.scalarRegisters,
          sharedBytes: options.shared ?? compiled?.sharedBytes,
        })
      if (file === undefined) {
        const report = await calculate()
        return session.print(report, () => reportText(report, curves))
      }
      const text = file === '-' ? await readAll(process.stdin) : readTextFile(file)
      const compiled = await session.call('readResourceUsage', { text })
      const kernels = await Promise.all(
        compiled.map(async (kernel) => ({
          name: kernel.name,
          privateBytes: kernel.privateBytes,
          ...(await calculate(kernel)),
        })),
      )
      session.print({ kernels }, () =>
        sections(...kernels.map((report, at) => reportText(report, curves, compiled[at]))),
      )
    })

  program
    .command('accesses <run>')
    .description('list how well each memory instruction of a GPU run uses its cache lines or banks')
    .action(async (run: string) => {
      const accesses = await session.call('listAccesses', { run })
      session.print({ accesses }, () =>
        table(
          ['line', 'instruction', 'of', 'count', '% used', 'partial writes', 'conflict ways'],
          accesses.map((line) => [
            line.place,
            line.name,
            line.tensor,
            Math.round(line.instructions),
            Math.round((100 * line.usefulBytes) / line.servedBytes),
            Math.round(line.partialSectors),
            line.ways || undefined,
          ]),
        ),
      )
    })
}

export default addWaveCommands
