import { Pages } from '@engine/run/pages'
import { compress, decompress, PackedPages, StoredPages } from './packed-pages'

const CHUNK_BYTES = 128 << 20
const ARRAY_TYPES = { Float64Array, Float32Array, Int32Array, Uint32Array, Uint16Array, Uint8Array }
type ArrayTypeName = keyof typeof ARRAY_TYPES

/** Chunk 0 of a part. The bytes of its typed arrays follow in order, little-endian, and a chunk for each page. */
interface PartHeader {
  value: unknown
  arrays: { path: string[]; type: ArrayTypeName | 'Pages'; length: number }[]
}

const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength)

/** Turns JSON with typed arrays and pages inside into compressed chunks. */
export function* encodePart(part: unknown): Generator<Uint8Array> {
  const arrays: PartHeader['arrays'] = []
  const contents: (Uint8Array | Pages)[] = []
  const path: string[] = []

  function withoutArrays(value: unknown, key: string | number): unknown {
    if (typeof value !== 'object' || value === null) return value
    path.push(String(key))
    let stripped: unknown = null
    if (ArrayBuffer.isView(value)) {
      const array = value as Uint8Array
      arrays.push({ path: [...path], type: array[Symbol.toStringTag], length: array.length })
      contents.push(bytesOf(array))
    } else if (value instanceof Pages) {
      arrays.push({ path: [...path], type: 'Pages', length: value.count })
      contents.push(value)
    } else if (Array.isArray(value)) {
      stripped = value.map(withoutArrays)
    } else {
      stripped = Object.fromEntries(
        Object.entries(value).map(([name, field]) => [name, withoutArrays(field, name)]),
      )
    }
    path.pop()
    return stripped
  }

  const header: PartHeader = { value: withoutArrays(part, 'value'), arrays }
  yield compress(Buffer.from(JSON.stringify(header)))
  for (const content of contents) yield* chunksOf(content)
}

function* chunksOf(content: Uint8Array | Pages): Generator<Uint8Array> {
  if (content instanceof Pages) {
    for (let index = 0; index < content.count; index++)
      yield content instanceof PackedPages ? content.packed(index) : compress(content.page(index))
  } else {
    for (let at = 0; at < content.length; at += CHUNK_BYTES)
      yield compress(content.subarray(at, at + CHUNK_BYTES))
  }
}

/** `bounds` is what the chunks hold unpacked. Give it where the header cannot be trusted. */
export function decodePart(
  chunkAt: (sequence: number) => Uint8Array,
  bounds = { chunks: Infinity, bytes: Infinity },
): unknown {
  const header = JSON.parse(decompress(chunkAt(0)).toString()) as PartHeader
  let sequence = 1
  let loadedBytes = 0

  function load(type: ArrayTypeName | 'Pages', length: number): unknown {
    if (!Number.isSafeInteger(length) || length < 0) throw new Error('A stored array has no length')
    if (type === 'Pages') {
      const first = sequence
      if ((sequence += length) > bounds.chunks) throw new Error('Stored pages are missing')
      return new StoredPages(length, (index) => chunkAt(first + index))
    }
    if (!Object.hasOwn(ARRAY_TYPES, type)) throw new Error('A stored array is of no known type')
    const ArrayType = ARRAY_TYPES[type]
    const byteLength = length * ArrayType.BYTES_PER_ELEMENT
    if ((loadedBytes += byteLength) > bounds.bytes) throw new Error('A stored array breaks off')
    const next = (): Buffer => decompress(chunkAt(sequence++), Math.min(byteLength, CHUNK_BYTES))
    const first = byteLength > 0 ? next() : new Uint8Array()
    // Most of the cost of loading is fresh memory, so a large array is used where zlib put it.
    if (first.length === byteLength && byteLength > Buffer.poolSize && first.byteOffset === 0)
      return new ArrayType(first.buffer as ArrayBuffer, 0, length)
    const array = new ArrayType(length)
    const bytes = bytesOf(array)
    for (let at = 0; at < byteLength;) {
      const chunk = at === 0 ? first : next()
      if (chunk.length === 0) throw new Error('A stored array breaks off')
      bytes.set(chunk, at)
      at += chunk.length
    }
    return array
  }

  for (const { path, type, length } of header.arrays) {
    const array = load(type, length)
    let holder = header as unknown as Record<string, unknown>
    for (const [depth, key] of path.entries()) {
      if (!Object.hasOwn(holder, key)) throw new Error(`A stored array has no place at ${path.join('.')}`)
      if (depth === path.length - 1) holder[key] = array
      else holder = holder[key] as Record<string, unknown>
    }
  }
  return header.value
}
