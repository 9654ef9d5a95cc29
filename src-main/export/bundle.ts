import { encodePart } from '../store/part-codec'
import { BUNDLE_MARK, BUNDLE_VERSION, FRAME_LENGTH_BYTES } from './bundle-format'
import { partNamed, type ExportedRun } from './exported-run'

function* framesOf(part: unknown): Generator<Uint8Array> {
  for (const chunk of encodePart(part)) {
    const length = Buffer.alloc(FRAME_LENGTH_BYTES)
    length.writeUInt32LE(chunk.length)
    yield* [length, chunk]
  }
  yield Buffer.alloc(FRAME_LENGTH_BYTES)
}

export function* bundleChunks(runs: ExportedRun[]): Generator<string | Uint8Array> {
  yield `${BUNDLE_MARK}${BUNDLE_VERSION}\n`
  yield* framesOf({
    runs: runs.map(({ summary, tags, note, partNames }) => ({ summary, tags, note, parts: partNames })),
  })
  for (const run of runs) for (const name of run.partNames) yield* framesOf(partNamed(run, name))
}
