import { accessSync, constants, existsSync, writeFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { Option } from 'commander'
import { InputError, messageOf } from '@engine/errors'
import type { Calibration } from '@engine/tuning/calibrate/calibrate'
import { CACHE_MODES, type CacheMode } from '@engine/tuning/estimate/schedule'
import { applyFit, loadFit } from '../../catalog/fits'
import { collectList, parseNumber, type CommandGroup, type Session } from '../command'
import { sections, table } from '../text'

interface Options {
  chip?: string
  out?: string
  fit?: string[]
  cache?: CacheMode
  rounds?: number
  refit?: string
}

function report(session: Session, calibration: Calibration, file: string): void {
  const { figures, fitted, heldOut, skippedRows } = calibration
  if (skippedRows > 0) session.warn(`${skippedRows} rows have no model and were left out.`)
  if (!heldOut.after) session.warn('There were too few rows to hold any out.')
  else if (heldOut.after.median > heldOut.before!.median)
    session.warn('The held-out rows got worse. Fit fewer figures, or add rows.')
  session.print({ file, figures, fitted, heldOut, skippedRows }, () =>
    sections(
      table(
        ['figure', 'before', 'after'],
        figures.map(({ path, before, after }) => [path, before, after]),
      ),
      table(
        ['', 'rows', 'median % before', 'after', 'p90 % before', 'after'],
        Object.entries({ fitted, 'held out': heldOut }).map(([name, { before, after }]) => [
          name,
          after?.rows ?? 0,
          before?.median,
          after?.median,
          before?.p90,
          after?.p90,
        ]),
      ),
      `Wrote ${file}.`,
    ),
  )
}

/** Checked before the fit, which may take minutes. */
function newFile(name: string): string {
  const file = resolve(name)
  if (existsSync(file)) throw new InputError(`${file} exists already. Name a new file with --out.`)
  try {
    accessSync(dirname(file), constants.W_OK)
  } catch (error) {
    throw new InputError(`Cannot write ${file}: ${messageOf(error)}.`)
  }
  return file
}

const addCalibrateCommand: CommandGroup = (program, session) => {
  program
    .command('calibrate [run-or-csv...]')
    .description("fit a chip's hardware figures to measured runs or timings, and write a new chip file")
    .option('--chip <id-or-file>', 'the chip to start from')
    .option('--out <file>', 'the new chip file (default: calibrated-chip.json)')
    .option(
      '--fit <path>',
      'a figure to fit; repeatable (default: clock, rates, latencies, cache, launch)',
      collectList,
    )
    .addOption(
      new Option('--cache <mode>', 'the state of L2 (default: sequence for a run, cold for a CSV)').choices(
        CACHE_MODES,
      ),
    )
    .option('--rounds <count>', 'the most rounds of fitting (default: 3)', parseNumber)
    .option('--refit <built-in>', 'repeat the fit of a built-in chip file, and rewrite it')
    .action(async (sources: string[], { chip, out, fit: figures, cache, rounds, refit }: Options) => {
      if (refit !== undefined) {
        const fit = loadFit(refit)
        const calibration = await session.call('calibrate', {
          ...fit,
          figures: figures ?? fit.figures,
          rounds,
        })
        const values = Object.fromEntries(calibration.figures.map(({ path, after }) => [path, after]))
        return report(session, calibration, applyFit(fit, values))
      }
      if (chip === undefined) throw new InputError('Name the chip to start from with --chip.')
      const file = newFile(out ?? 'calibrated-chip.json')
      const calibration = await session.call('calibrate', { chip, sources, figures, cache, rounds })
      writeFileSync(file, `${JSON.stringify(calibration.chipFile, null, 2)}\n`)
      report(session, calibration, file)
    })
}

export default addCalibrateCommand
