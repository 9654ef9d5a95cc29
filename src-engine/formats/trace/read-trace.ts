import { isRecord } from '../../run/loose-json'
import type { ImportLog } from '../import-log'
import { baseName, folderOf, type InputFile, type ReadContext } from '../input'
import { markedEncoding, textChunks } from '../text'
import type { TimelineDraft } from './draft'
import { TraceEvents } from './events'
import { JsonBytes } from './json-bytes'
import { TraceScanner } from './scanner'
import { addStackSamples } from './stack-samples'

const WINDOW_BYTES = 1 << 20
const WANTED_MEMBERS = new Set([
  'baseTimeNanoseconds',
  'deviceProperties',
  'distributedInfo',
  'samples',
  'stackFrames',
])

export interface TraceHeader {
  /** What the trace's times count from. */
  baseNs: bigint
  rank?: number
  chip?: string
}

/** The simulated sub-core that a file is about, which only its path tells. */
export function coreOfFile({ path }: InputFile): string | undefined {
  const core = /^core\d+(\.(cube|vec)core\d+)?(?=$|_)/
  return (core.exec(baseName(folderOf(path))) ?? core.exec(baseName(path)))?.[0]
}

/** Reads a file from start to end as UTF-8. */
function utf8Reader(file: InputFile, onPosition: (position: number) => void): (into: Uint8Array) => number {
  const encoding = markedEncoding(file) ?? 'utf-8'
  const chunks = encoding !== 'utf-8' && textChunks(file, encoding)
  let pending = new Uint8Array()
  let position = 0
  return (into) => {
    onPosition(position)
    if (!chunks) {
      const count = file.readAt(into, position)
      position += count
      return count
    }
    if (pending.length === 0) pending = new TextEncoder().encode(chunks.next().value ?? '')
    const count = Math.min(into.length, pending.length)
    into.set(pending.subarray(0, count))
    pending = pending.subarray(count)
    position += 2 * count
    return count
  }
}

/** Reads Trace Event files into one draft: the slices of one export, or the cores of one simulation. */
export function readTraces(
  files: InputFile[],
  draft: TimelineDraft,
  log: ImportLog,
  context: ReadContext,
  windowBytes = WINDOW_BYTES,
): TraceHeader {
  const members = new Map<string, unknown>()
  for (const [core, ofCore] of Map.groupBy(files, coreOfFile)) {
    const events = new TraceEvents(draft, log, core)
    const sink = {
      event: events.add.bind(events),
      wantedMembers: WANTED_MEMBERS,
      member: (name: string, value: unknown) => void members.set(name, value),
    }
    for (const file of ofCore) {
      const stage = `Reading ${baseName(file.path)}`
      const read = utf8Reader(file, (position) =>
        context.progress(stage, Math.min(1, position / file.sizeBytes)),
      )
      new TraceScanner(new JsonBytes(file.path, read, windowBytes), sink, log).scan()
    }
  }
  addStackSamples(draft, members.get('samples'), members.get('stackFrames'))

  const [base, devices, job] = ['baseTimeNanoseconds', 'deviceProperties', 'distributedInfo'].map((name) =>
    members.get(name),
  )
  const device: unknown = Array.isArray(devices) ? devices[0] : undefined
  return {
    baseNs: /^-?\d+$/.test(String(base)) ? BigInt(String(base)) : 0n,
    rank: isRecord(job) && typeof job.rank === 'number' ? job.rank : undefined,
    chip: isRecord(device) && typeof device.name === 'string' ? device.name : undefined,
  }
}
