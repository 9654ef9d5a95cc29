import { createWriteStream } from 'node:fs'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { InputError } from '@engine/errors'
import { LIMITS, pastLimit, sizeText } from '@engine/formats/limits'
import { innerPath, type DiskFile } from './disk-file'
import { makeScratchFolder, removeScratchFolder } from './scratch'

const UPLOAD_ID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i
const ABANDONED_AFTER_MS = 60 * 60_000

interface Upload {
  folder: string
  files: DiskFile[]
  totalBytes: number
  expiry: NodeJS.Timeout
}

const uploads = new Map<string, Upload>()

function forget(uploadId: string): Upload | undefined {
  const upload = uploads.get(uploadId)
  uploads.delete(uploadId)
  clearTimeout(upload?.expiry)
  return upload
}

export async function discardUploads(uploadIds = [...uploads.keys()]): Promise<void> {
  for (const upload of uploadIds.map(forget)) if (upload) await removeScratchFolder(upload.folder)
}

/** Streams one file of an upload to scratch. If it fails, the whole upload is dropped. */
export async function receiveUpload(
  uploadId: string,
  name: string,
  content: AsyncIterable<Uint8Array>,
  declaredBytes: number,
): Promise<void> {
  if (!UPLOAD_ID.test(uploadId) || innerPath(name) === '')
    throw new InputError('An upload goes to /upload/<UUID>/<path of the file>.')
  const upload = uploads.get(uploadId) ?? {
    folder: makeScratchFolder(),
    files: [],
    totalBytes: 0,
    expiry: setTimeout(() => void discardUploads([uploadId]), ABANDONED_AFTER_MS).unref(),
  }
  uploads.set(uploadId, upload)
  const file = {
    path: `/${innerPath(name)}`,
    location: join(upload.folder, String(upload.files.length)),
    sizeBytes: 0,
  }
  upload.files.push(file)

  function checkLimits(): void {
    if (upload.files.length > LIMITS.entries)
      throw pastLimit('The number of files in the upload', `${LIMITS.entries} entries`)
    if (Math.max(file.sizeBytes, declaredBytes) > LIMITS.fileBytes)
      throw pastLimit(`The size of ${name}`, sizeText(LIMITS.fileBytes))
    if (upload.totalBytes > LIMITS.unpackedBytes)
      throw pastLimit('The size of the upload', sizeText(LIMITS.unpackedBytes))
  }

  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of content) {
      file.sizeBytes += chunk.length
      upload.totalBytes += chunk.length
      upload.expiry.refresh()
      checkLimits()
      yield chunk
    }
  }

  try {
    checkLimits()
    await pipeline(counted, createWriteStream(file.location))
  } catch (error) {
    await discardUploads([uploadId])
    throw error
  }
}

/** Lends out the files of an upload, and then removes them. */
export async function consumeUpload<T>(uploadId: string, use: (files: DiskFile[]) => Promise<T>): Promise<T> {
  const upload = forget(uploadId)
  if (!upload) throw new InputError('Nothing was uploaded under this id. Drop the files again.')
  try {
    return await use(upload.files)
  } finally {
    await removeScratchFolder(upload.folder)
  }
}
