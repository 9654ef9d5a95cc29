import { zstdDecompressSync } from 'node:zlib'
import { InputError, messageOf } from '@engine/errors'
import { parseFields } from '@engine/fields'
import { readBytes, type InputFile } from '@engine/formats/input'
import { LimitError, LIMITS, pastLimit, sizeText } from '@engine/formats/limits'
import { BUNDLE_MARK, BUNDLE_VERSION, FRAME_LENGTH_BYTES } from '../../export/bundle-format'
import { decodePart } from '../../store/part-codec'
import type { AnnotatedRun } from '../../store/store'
import { checkPackingRatio } from '../unpack-area'
import { checkParts } from './check-parts'
import { disarmed } from './disarm'
import { manifestSchema } from './manifest'

const HEAD_BYTES = 32
const MAX_CHUNK_BYTES = 512 << 20
const HEAD = new RegExp(`^${BUNDLE_MARK}(\\d+)\n`)

/** Hands out the parts of a bundle one by one. Every chunk is unpacked once, to check its sum and its size. */
class Frames {
  private unpackedBytes = 0

  constructor(
    private readonly file: InputFile,
    private position: number,
    private readonly onProgress: (fraction: number) => void,
  ) {}

  get isAtEnd(): boolean {
    return this.position === this.file.sizeBytes
  }

  nextPart(): unknown {
    const chunks: Buffer[] = []
    const unpackedBefore = this.unpackedBytes
    for (let chunk = this.nextFrame(); chunk.length > 0; chunk = this.nextFrame()) {
      this.unpackedBytes += zstdDecompressSync(chunk, { maxOutputLength: MAX_CHUNK_BYTES }).length
      checkPackingRatio(this.file.path, this.unpackedBytes, this.file.sizeBytes)
      if (this.unpackedBytes > LIMITS.unpackedBytes)
        throw pastLimit(`The unpacked size of ${this.file.path}`, sizeText(LIMITS.unpackedBytes))
      chunks.push(chunk)
      this.onProgress(this.position / this.file.sizeBytes)
    }
    const bounds = { chunks: chunks.length, bytes: this.unpackedBytes - unpackedBefore }
    return decodePart((sequence) => chunks[sequence], bounds)
  }

  private nextFrame(): Buffer {
    return this.take(this.take(FRAME_LENGTH_BYTES).readUInt32LE())
  }

  private take(length: number): Buffer {
    if (this.position + length > this.file.sizeBytes) throw new Error('it breaks off')
    if (length > MAX_CHUNK_BYTES) throw new Error('a chunk is too long')
    const bytes = Buffer.alloc(length)
    this.file.readAt(bytes, this.position)
    this.position += length
    return bytes
  }
}

function runsIn(frames: Frames): AnnotatedRun[] {
  const runs = parseFields(manifestSchema, frames.nextPart(), 'its manifest').runs.map(
    ({ parts: names, ...run }) => {
      const parts = checkParts(Object.fromEntries(names.map((name) => [name, frames.nextPart()])))
      return disarmed({ ...run, parts } as AnnotatedRun)
    },
  )
  if (!frames.isAtEnd) throw new Error('it goes on after its last run')
  return runs
}

const headOf = (file: InputFile): RegExpExecArray | null =>
  HEAD.exec(Buffer.from(readBytes(file, 0, HEAD_BYTES)).toString('latin1'))

/** All the runs of a bundle, or undefined for any other file. Nothing in a bundle is trusted, and nothing is run. */
export function readBundle(
  file: InputFile,
  onProgress: (fraction: number) => void,
): AnnotatedRun[] | undefined {
  const [head, version] = headOf(file) ?? []
  if (!head) return undefined
  if (Number(version) > BUNDLE_VERSION)
    throw new InputError(
      `${file.path} has bundle format ${version}, from a newer Pipescope; this one reads up to ${BUNDLE_VERSION}.`,
    )
  try {
    return runsIn(new Frames(file, head.length, onProgress))
  } catch (error) {
    if (error instanceof LimitError) throw error
    throw new InputError(
      `${file.path} is a damaged bundle: ${messageOf(error).replace(/\.$/, '')}. Nothing was imported.`,
    )
  }
}
