import { randomUUID } from 'node:crypto'
import { open } from 'node:fs/promises'
import { join } from 'node:path'
import { InputError } from '@engine/errors'
import { makeScratchFolder, removeScratchFolder } from '../import/scratch'

const PIECE_BYTES = 4 << 20
const ABANDONED_AFTER_MS = 10 * 60_000
const FILE_NAME = 'download'

/** Exports that wait in scratch for a page to fetch them, piece by piece, over either transport. */
const downloads = new Map<string, { folder: string; position: number; expiry: NodeJS.Timeout }>()

async function discard(downloadId: string): Promise<void> {
  const download = downloads.get(downloadId)
  downloads.delete(downloadId)
  clearTimeout(download?.expiry)
  if (download) await removeScratchFolder(download.folder)
}

/** Has a file written, and returns the id under which it can be read. */
export async function offerDownload(write: (file: string) => Promise<unknown>): Promise<string> {
  const folder = makeScratchFolder()
  try {
    await write(join(folder, FILE_NAME))
  } catch (error) {
    await removeScratchFolder(folder)
    throw error
  }
  const downloadId = randomUUID()
  const expiry = setTimeout(() => void discard(downloadId), ABANDONED_AFTER_MS).unref()
  downloads.set(downloadId, { folder, position: 0, expiry })
  return downloadId
}

/** The next piece. The file is removed after the last. */
export async function readDownload(downloadId: string): Promise<{ base64: string; done: boolean }> {
  const download = downloads.get(downloadId)
  if (!download) throw new InputError('This download is no longer there. Export it again.')
  download.expiry.refresh()
  const file = await open(join(download.folder, FILE_NAME))
  const { buffer, bytesRead } = await file
    .read(Buffer.allocUnsafe(PIECE_BYTES), { position: download.position })
    .finally(() => file.close())
  download.position += bytesRead
  const done = bytesRead < PIECE_BYTES
  if (done) await discard(downloadId)
  return { base64: buffer.toString('base64', 0, bytesRead), done }
}
