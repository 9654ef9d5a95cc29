import { closeSync, openSync, writeFileSync } from 'node:fs'
import { InputError, messageOf } from '@engine/errors'
import { exportedRun } from '../../export/exported-run'
import { exportFormat, type ExportOptions } from '../../export/formats'
import { stripped, type Strippable } from '../../export/strip'
import type { JobContext } from '../job'

export interface ExportOrder extends ExportOptions {
  run: string
  /** Further runs, to be compared with `run`. */
  others?: string[]
  strip?: Strippable[]
  format: string
  file: string
  /** What errors call the file. */
  shownAs: string
}

/** Returns how many bytes it wrote. */
export default function exportJob(
  { run, others = [], strip = [], format, file, shownAs, ...options }: ExportOrder,
  context: JobContext,
): number {
  const writer = exportFormat(format)
  if (others.length > 0 && !writer.takesSeveral)
    throw new InputError(`The format "${format}" holds one run. Several go into a bundle or an html report.`)
  context.progress('Exporting')
  const runs = [run, ...others].map((one) => exportedRun(context.store, one))
  const pieces = writer.write(stripped(runs, strip), options)
  let descriptor: number | undefined
  let bytes = 0
  try {
    descriptor = openSync(file, 'w')
    for (const piece of pieces) {
      context.progress('Exporting')
      writeFileSync(descriptor, piece)
      bytes += Buffer.byteLength(piece)
    }
    return bytes
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error
    throw new InputError(`Cannot write ${shownAs}: ${messageOf(error).split(',')[0]}.`)
  } finally {
    if (descriptor !== undefined) closeSync(descriptor)
  }
}
