import type { InputOf } from '@main/workbench/api'
import type { CallOptions } from '@main/workbench/protocol'
import { call } from './api'
import { download } from './download'

/** Few enough that a call stays within the server's size limit. */
const ROWS_PER_CALL = 5000

export async function downloadExport(
  request: InputOf<'prepareDownload'>,
  options?: CallOptions,
): Promise<void> {
  const { downloadId, fileName } = await call('prepareDownload', request, options)
  const pieces: Blob[] = []
  for (let done = false; !done;) {
    const piece = await call('readDownload', { downloadId }, options)
    pieces.push(new Blob([Uint8Array.from(atob(piece.base64), (letter) => letter.charCodeAt(0))]))
    done = piece.done
  }
  download(fileName, new Blob(pieces))
}

/** Saves any table as `<name>.csv`. */
export async function downloadTable(
  name: string,
  header: string[],
  rows: InputOf<'tableToCsv'>['rows'],
): Promise<void> {
  const headerText = (await call('tableToCsv', { header, rows: [] })).replace(/^\ufeff/, '')
  const pieces = ['\ufeff', headerText]
  for (let first = 0; first < rows.length; first += ROWS_PER_CALL) {
    const text = await call('tableToCsv', { header, rows: rows.slice(first, first + ROWS_PER_CALL) })
    pieces.push(text.slice(text.indexOf(headerText) + headerText.length))
  }
  download(`${name}.csv`, new Blob(pieces))
}
