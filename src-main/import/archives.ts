import { createReadStream } from 'node:fs'
import { pipeline, Readable } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { extract } from 'tar-stream'
import { getFileNameLowLevel, openPromise, type Entry } from 'yauzl'
import { InputError, messageOf } from '@engine/errors'
import { checkDocumentSize, readBytes } from '@engine/formats/input'
import { LimitError, LIMITS, pastLimit, sizeText } from '@engine/formats/limits'
import { asInputFile, innerPath, type DiskFile } from './disk-file'
import { checkPackingRatio, type UnpackArea } from './unpack-area'
import { checkSheetSize, sheetsAsTables } from './workbook'

const STREAM_CHUNK_BYTES = 256 << 10
const HEAD_BYTES = 512
const UNIX_FILE_TYPE = { mask: 0o170000, link: 0o120000 }
const MAX_SHOWN_NAME = 4096

type Unpacker = (file: DiskFile, area: UnpackArea, warn: (message: string) => void) => Promise<DiskFile[]>

const gunzip: Unpacker = async ({ path, location }, area) => {
  const inflater = createGunzip({ chunkSize: STREAM_CHUNK_BYTES })
  pipeline(createReadStream(location), inflater, () => {})
  const file = await area.save(path.replace(/\.gz$/i, ''), inflater, (chunkBytes, savedBytes) => {
    area.countBytes(chunkBytes)
    checkPackingRatio(path, savedBytes, inflater.bytesWritten)
  })
  if (file.cutShort && file.sizeBytes === 0) throw new Error('its gzip data is damaged')
  return [file]
}

const untar: Unpacker = async ({ path, location }, area, warn) => {
  const files: DiskFile[] = []
  const entries = extract()
  pipeline(createReadStream(location), entries as unknown as NodeJS.WritableStream, () => {})
  try {
    for await (const entry of entries) {
      area.countEntries(1)
      const { type, name } = entry.header
      if (type === 'file')
        files.push(
          await area.save(`${path}/${innerPath(name.slice(0, MAX_SHOWN_NAME))}`, Readable.from(entry)),
        )
      else entry.resume()
    }
  } catch (error) {
    if (error instanceof LimitError || files.length === 0) throw error
    warn(`${path} breaks off or is damaged. The files before that point were read.`)
  }
  return files
}

function zipEntryName({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  const name = getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false)
  // Names that are not marked as UTF-8 often are, or else come from a Chinese Windows.
  const guesses = [
    name,
    ...['utf-8', 'gb18030'].map((encoding) => new TextDecoder(encoding).decode(fileNameRaw)),
  ]
  return (
    guesses.find((guess, index) => (index > 0 ? !guess.includes('\ufffd') : /\p{Script=Han}/u.test(guess))) ??
    name
  )
}

const unzip: Unpacker = async (file, area, warn) => {
  const zip = await openPromise(file.location, { decodeStrings: false, autoClose: false })
  try {
    area.countEntries(zip.entryCount)
    const entries = new Map<string, Entry>()
    let unpackedBytes = 0
    for await (const entry of zip.eachEntry()) {
      const name = zipEntryName(entry)
      const isLink = ((entry.externalFileAttributes >>> 16) & UNIX_FILE_TYPE.mask) === UNIX_FILE_TYPE.link
      if (!/[\\/]$/.test(name) && !isLink) entries.set(innerPath(name), entry)
      unpackedBytes += entry.uncompressedSize
    }
    // yauzl holds each entry to its declared size, so the limits can be checked before anything is unpacked.
    area.countBytes(unpackedBytes)
    const isWorkbook = entries.has('xl/workbook.xml')
    if (isWorkbook) checkDocumentSize({ path: `The unpacked size of ${file.path}`, sizeBytes: unpackedBytes })
    const files: DiskFile[] = []
    for (const [name, entry] of entries) {
      if (!entry.canDecodeFileData())
        throw new Error(`${name} is encrypted, or packed by a method other than deflate`)
      files.push(await area.save(`${file.path}/${name}`, await zip.openReadStreamPromise(entry)))
    }
    const damaged = files.find(({ cutShort }) => cutShort)
    if (damaged && isWorkbook) throw new Error(`${damaged.path} is damaged`)
    if (damaged) warn(`${damaged.path} is damaged. It was read as far as it goes.`)
    if (!isWorkbook) return files
    files.filter(({ path }) => path.includes('/worksheets/')).forEach(checkSheetSize)
    return await sheetsAsTables(file, area)
  } finally {
    zip.close()
  }
}

function unpackerOf(file: DiskFile, area: UnpackArea): Unpacker | undefined {
  const head = Buffer.from(readBytes(asInputFile(file, area.newFile), 0, HEAD_BYTES)).toString('latin1')
  if (head.startsWith('\x1f\x8b\x08')) return gunzip
  if (head.startsWith('PK\x03\x04') || head.startsWith('PK\x05\x06')) return unzip
  return head.startsWith('ustar', 257) && head.includes('\0') ? untar : undefined
}

/** The file itself, or what is packed in it at any depth. One that cannot be read or unpacked leaves a warning. */
export async function unpack(
  file: DiskFile,
  area: UnpackArea,
  warn: (message: string) => void,
  depth = 0,
): Promise<DiskFile[]> {
  if (file.sizeBytes > LIMITS.fileBytes)
    throw pastLimit(`The size of ${file.path}`, sizeText(LIMITS.fileBytes))
  if (depth === 0) area.begin(file)
  let contents: DiskFile[]
  try {
    const unpacker = unpackerOf(file, area)
    if (!unpacker) return [file]
    if (depth === LIMITS.archiveDepth)
      throw pastLimit(`The nesting of archives in ${file.path}`, `${LIMITS.archiveDepth} levels`)
    contents = await unpacker(file, area, warn)
  } catch (error) {
    if (error instanceof LimitError) throw error
    warn(
      error instanceof InputError
        ? error.message
        : `Cannot unpack ${file.path}: ${messageOf(error).replace(/\.$/, '')}.`,
    )
    return []
  }
  const files: DiskFile[][] = []
  for (const inner of contents) files.push(await unpack(inner, area, warn, depth + 1))
  return files.flat()
}
