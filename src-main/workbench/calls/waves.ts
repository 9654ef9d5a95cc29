import { z } from 'zod'
import { accessPicture, type AccessPicture } from '@engine/analysis/waves/access-picture'
import { calculateOccupancy } from '@engine/analysis/waves/calculator'
import { parseResourceUsage } from '@engine/analysis/waves/resource-usage'
import { InputError } from '@engine/errors'
import type { Accesses, AccessLine } from '@engine/program/waves/accesses'
import { runsWaves, waveFiguresOf } from '@engine/program/waves/figures'
import type { OpenRun } from '@engine/run/run'
import { placeOfSite } from '@engine/run/steps'
import { SliceFlag } from '@engine/run/timeline'
import { builtInChipIds, loadChip } from '../../catalog/chips'
import { call } from '../api'
import { profileRequest } from '../profile-request'

const MAX_REPORT_CHARACTERS = 4 << 20
const run = z.string()
const amount = z.number().optional()

export interface ListedAccess extends Omit<AccessLine, 'worst' | 'site'> {
  index: number
  /** File and line. */
  place: string
  tensor: string
}

const waveChipIds = (): string[] => builtInChipIds().filter((id) => runsWaves(loadChip(id)))

function accessesOf(opened: OpenRun): Accesses {
  const accesses = opened.part('accesses')
  if (!accesses) throw new InputError(`"${opened.summary.name}" is not a simulation of waves.`)
  return accesses
}

export const calls = {
  listWaveChips: call(z.object({}), waveChipIds),

  /** By default on the first built-in chip that runs waves. With `run`, on the chip as that run simulated it. */
  occupancy: call(
    z.object({
      chip: z.string().min(1).optional(),
      overrides: profileRequest.shape.overrides,
      run: run.optional(),
      threads: amount,
      registers: amount,
      scalarRegisters: amount,
      sharedBytes: amount,
    }),
    ({ chip, overrides, run, ...resources }, { store }) => {
      const simulated = run === undefined ? undefined : store.open(run).part('chip')
      return calculateOccupancy(simulated ?? loadChip(chip ?? waveChipIds()[0], overrides), resources)
    },
  ),

  readResourceUsage: call(z.object({ text: z.string().max(MAX_REPORT_CHARACTERS) }), ({ text }) =>
    parseResourceUsage(text),
  ),

  /** The memory instructions of a run, by source line. */
  listAccesses: call(z.object({ run }), (input, { store }): ListedAccess[] => {
    const opened = store.open(input.run)
    return accessesOf(opened).lines.map(({ worst, site, ...totals }, index) => {
      const place = placeOfSite(opened.part('sources') ?? [], site)
      return { index, place: place ? `${place.file}:${place.line}` : '', tensor: worst.tensor, ...totals }
    })
  }),

  /** The lanes of a slice, or of the worst instruction of a listed line. Null if it has none, or they were not kept. */
  getAccess: call(
    z.object({ run, index: z.int().nonnegative().optional(), slice: z.int().nonnegative().optional() }),
    ({ run, index = 0, slice }, { store }): AccessPicture | null => {
      const opened = store.open(run)
      const { lines, patterns, pattern, baseAddress } = accessesOf(opened)
      const figures = waveFiguresOf(opened.part('chip')!)
      if (slice === undefined) {
        const worst = lines.at(index)?.worst
        return worst ? accessPicture(figures, worst, worst.baseAddress) : null
      }
      const ordinal = opened.part('steps')!.ordinal[slice]
      const isWork =
        (opened.part('timeline')!.slices.flags[slice] & (SliceFlag.wait | SliceFlag.derived)) === 0
      const lanes = patterns[pattern[ordinal] - 1]
      return isWork && lanes ? accessPicture(figures, lanes, baseAddress[ordinal]) : null
    },
  ),
}

type WaveCalls = typeof calls
declare module '../api' {
  interface Api extends WaveCalls {}
}
