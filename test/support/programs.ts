import { resolveChip } from '@engine/chips/resolve'
import { Emitter } from '@engine/program/emitter'
import { NO_RESOURCE, Work } from '@engine/program/instruction'
import type { QueuedProgram } from '@engine/program/program'

export const [SCALAR, LOAD, COMPUTE, STORE] = [0, 1, 2, 3]
export const NO_EFFECTS = new Set<string>()

/** A bare machine at 1 GHz with one bus, so that expected times are easy arithmetic. */
export function bareProgram(
  body: (emit: Emitter, core: number) => void,
  {
    cores = 1,
    busBytesPerNs = 32,
    startGapNs = 0,
    segmentBytes = 0,
    queueDepth = 32,
    dispatchCycles = 0,
  } = {},
): QueuedProgram {
  const content = {
    family: 'bare',
    clockMHz: 1000,
    launchNs: { plain: 0 },
    cores: {
      core: {
        count: cores,
        pipes: ['S', 'LOAD', 'COMPUTE', 'STORE'],
        memories: {},
        queueDepth,
        dispatchCycles,
      },
    },
    links: { bus: { bytesPerNs: busBytesPerNs, segmentBytes } },
  }
  return {
    issueModel: 'queued',
    chip: resolveChip('bare', (path) => ({ path, content })),
    tensors: [],
    launchNs: 0,
    blocks: cores,
    cores: Array.from({ length: cores }, (_, block) => ({
      name: `core ${block}`,
      kind: 'core',
      block,
      startNs: block * startGapNs,
    })),
    open: (core, options) =>
      new Emitter(options, function* (emit) {
        yield body(emit, core)
      }),
  }
}

export const privateWork = (workNs: number, fields: Partial<Work> = {}) =>
  Object.assign(new Work(NO_RESOURCE, workNs, workNs), fields)

export const busTransfer = (bytes: number, portBytesPerNs = 1e6, fields: Partial<Work> = {}) =>
  Object.assign(new Work(NO_RESOURCE, bytes, bytes / portBytesPerNs), { link: 0, linkBytes: bytes }, fields)
