import { closeSync, openSync, writeFileSync } from 'node:fs'
import { InputError, messageOf } from '@engine/errors'
import { exportFormat, type ExportOptions } from '../../export/formats'
import type { JobContext } from '../job'

export interface ExportOrder extends ExportOptions {
  run: string
  format: string
  file: string
  /** What errors call the file. */
  shownAs: string
}

/** Returns how many bytes it wrote. */
export default function exportJob(
  { run, format, file, shownAs, ...options }: ExportOrder,
  context: JobContext,
): number {
  const pieces = exportFormat(format).write(context.store.open(run), options)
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
