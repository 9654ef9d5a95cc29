import type { CallOptions } from '@main/workbench/protocol'
import { call, CallError } from '@renderer/api'
import { formatBytes } from '@renderer/format'
import { t } from '@renderer/i18n'

export interface PickedFile {
  /** From the folder that was picked or dropped, with its name. */
  path: string
  file: File
}

export const pickedFile = (file: File): PickedFile => ({ path: file.webkitRelativePath || file.name, file })

/** The files in dropped files and folders. */
export async function filesWithin(entries: FileSystemEntry[]): Promise<PickedFile[]> {
  const files: PickedFile[] = []
  for (const pending = [...entries]; pending.length > 0;) {
    const entry = pending.pop()!
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) =>
        (entry as FileSystemFileEntry).file(resolve, reject),
      )
      files.push({ path: entry.fullPath.slice(1), file })
      continue
    }
    // A folder is read in batches, until one is empty.
    const reader = (entry as FileSystemDirectoryEntry).createReader()
    const readBatch = (): Promise<FileSystemEntry[]> =>
      new Promise((resolve, reject) => reader.readEntries(resolve, reject))
    for (let batch = await readBatch(); batch.length > 0; batch = await readBatch()) pending.push(...batch)
  }
  return files
}

/** Unlike fetch, XMLHttpRequest says how much of a body has been sent. */
function send(url: string, file: File, onSent: (bytes: number) => void, signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted()
  const request = new XMLHttpRequest()
  const abort = (): void => request.abort()
  signal?.addEventListener('abort', abort)
  return new Promise((resolve, reject) => {
    request.upload.onprogress = ({ loaded }) => onSent(loaded)
    request.onloadend = () => {
      signal?.removeEventListener('abort', abort)
      if (request.status >= 200 && request.status < 300) return resolve()
      const message = request.responseText || t('import.notSent', { name: file.name })
      reject(new CallError({ kind: 'input', message }))
    }
    request.open('POST', url)
    request.send(file)
  })
}

/** Sends files from a browser to the server, and returns the id to import them by. */
export async function upload(files: PickedFile[], { signal, onProgress }: CallOptions): Promise<string> {
  if (files.length === 0) throw new CallError({ kind: 'input', message: t('import.noFiles') })
  const uploadId = crypto.randomUUID()
  const totalBytes = files.reduce((sum, { file }) => sum + file.size, 0)
  const stage = t('import.sending', { size: formatBytes(totalBytes) })
  let sentBytes = 0
  try {
    for (const { path, file } of files) {
      const onSent = (bytes: number): void =>
        onProgress?.({ stage, fraction: (sentBytes + bytes) / totalBytes })
      await send(`/upload/${uploadId}/${encodeURIComponent(path)}`, file, onSent, signal)
      sentBytes += file.size
    }
  } catch (error) {
    await call('discardUpload', { uploadId }).catch(() => {})
    throw error
  }
  return uploadId
}
