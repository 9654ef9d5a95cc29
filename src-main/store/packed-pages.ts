import { constants, zstdCompressSync, zstdDecompressSync } from 'node:zlib'
import { Pages, type GrowingPages } from '@engine/run/pages'

const USUAL_BYTES = 256 << 10

/** A quarter of the input holds what most data packs to, so that the output is neither joined nor mostly waste. */
export function compress(bytes: Uint8Array): Buffer {
  return zstdCompressSync(bytes, {
    chunkSize: (bytes.length >>> 2) + constants.Z_DEFAULT_CHUNK,
    params: { [constants.ZSTD_c_compressionLevel]: 1, [constants.ZSTD_c_checksumFlag]: 1 },
  })
}

/** With room for all of `expectedBytes`, zlib writes the result once and joins nothing. */
export function decompress(chunk: Uint8Array, expectedBytes = USUAL_BYTES): Buffer {
  return zstdDecompressSync(chunk, { chunkSize: expectedBytes + constants.Z_MIN_CHUNK })
}

/** Pages in the form that the store keeps them in. */
export abstract class PackedPages extends Pages {
  abstract packed(index: number): Uint8Array

  page(index: number): Uint8Array {
    return decompress(this.packed(index))
  }
}

/** Packs each page as it is added, so that an import never holds the bulk of a trace unpacked. */
export class NewPages extends PackedPages implements GrowingPages {
  private readonly chunks: Uint8Array[] = []

  get count(): number {
    return this.chunks.length
  }

  add(bytes: Uint8Array): void {
    // The copy lets go of zlib's much larger output buffer.
    this.chunks.push(new Uint8Array(compress(bytes)))
  }

  packed(index: number): Uint8Array {
    return this.chunks[index]
  }
}

export class StoredPages extends PackedPages {
  constructor(
    readonly count: number,
    readonly packed: (index: number) => Uint8Array,
  ) {
    super()
  }
}
