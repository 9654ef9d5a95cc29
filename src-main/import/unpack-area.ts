import { closeSync, openSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Readable } from 'node:stream'
import { finished } from 'node:stream/promises'
import { messageOf } from '@engine/errors'
import { LimitError, LIMITS, pastLimit, sizeText } from '@engine/formats/limits'
import type { DiskFile } from './disk-file'

export function checkPackingRatio(path: string, unpackedBytes: number, packedBytes: number): void {
  if (unpackedBytes > LIMITS.freelyUnpackedBytes && unpackedBytes > LIMITS.packingRatio * packedBytes)
    throw pastLimit(`The unpacked size of ${path}`, `${LIMITS.packingRatio} times its own size`)
}

/** The scratch folder of one import, and its account of what has been unpacked. Files there are named by number. */
export class UnpackArea {
  private files = 0
  private entries = 0
  private totalBytes = 0
  /** The file that the user gave, which answers for all that is nested in it. */
  private outermost = { path: '', sizeBytes: 0, unpackedBytes: 0 }

  constructor(
    private readonly folder: string,
    private readonly onProgress: (stage: string) => void,
  ) {}

  readonly newFile = (): string => join(this.folder, String(this.files++))

  begin({ path, sizeBytes }: DiskFile): void {
    this.outermost = { path, sizeBytes, unpackedBytes: 0 }
  }

  countEntries(count: number): void {
    if ((this.entries += count) > LIMITS.entries)
      throw pastLimit(`The number of files in ${this.outermost.path}`, `${LIMITS.entries} entries`)
  }

  countBytes(bytes: number): void {
    const { outermost } = this
    if ((this.totalBytes += bytes) > LIMITS.unpackedBytes)
      throw pastLimit(`The unpacked size of ${outermost.path}`, sizeText(LIMITS.unpackedBytes))
    checkPackingRatio(outermost.path, (outermost.unpackedBytes += bytes), outermost.sizeBytes)
  }

  /** Keeps as much of a stream as can be read. `check` sees each chunk's size first, and may refuse. */
  async save(
    path: string,
    content: Readable,
    check?: (chunkBytes: number, savedBytes: number) => void,
  ): Promise<DiskFile> {
    const file: DiskFile = { path, location: this.newFile(), sizeBytes: 0 }
    const descriptor = openSync(file.location, 'wx')
    let refusal: unknown
    // Written as it comes, because a stream that fails drops what it still holds.
    content.on('data', (chunk: Uint8Array) => {
      try {
        check?.(chunk.length, file.sizeBytes)
        writeFileSync(descriptor, chunk)
        file.sizeBytes += chunk.length
        this.onProgress('Unpacking')
      } catch (error) {
        refusal ??=
          error instanceof LimitError
            ? error
            : new LimitError(`Cannot unpack ${path} into ${this.folder}: ${messageOf(error)}.`)
        content.destroy()
      }
    })
    await finished(content, { writable: false }).catch(() => (file.cutShort = true))
    content.removeAllListeners('data')
    closeSync(descriptor)
    if (refusal) throw refusal
    return file
  }
}
