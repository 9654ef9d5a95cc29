import { InputError } from '../errors'
import type { Dtype } from '../program/dtypes'
import type { Space, ValueMemory } from '../program/memory'
import { roundTo } from './rounding'

/** Reads as NaN in every float type, so that unwritten memory cannot pass for a result. */
const UNWRITTEN_BYTE = 0xff
const MAX_SPACE_BYTES = 1 << 28
const floatBits = new DataView(new ArrayBuffer(4))

type Views = Map<Space, DataView>

/** The bytes of a whole chip. A space is allocated when it is first touched. */
export class ValueStore {
  private readonly chipViews: Views = new Map()
  private readonly blockViews: Views[] = []

  /** A new core's view: its own spaces, its block's and the chip's. */
  coreMemory(block: number): ValueMemory {
    return new CoreMemory({
      core: new Map(),
      block: (this.blockViews[block] ??= new Map()),
      chip: this.chipViews,
    })
  }
}

class CoreMemory implements ValueMemory {
  constructor(private readonly views: Record<Space['scope'], Views>) {}

  read(space: Space, address: number, dtype: Dtype): number {
    const view = this.view(space)
    switch (dtype) {
      case 'fp16':
        return view.getFloat16(address, true)
      case 'bf16':
        floatBits.setUint32(0, view.getUint16(address, true) << 16)
        return floatBits.getFloat32(0)
      case 'fp32':
        return view.getFloat32(address, true)
      case 'int4':
        return (view.getUint8(Math.floor(address)) << (address % 1 ? 24 : 28)) >> 28
      case 'int8':
        return view.getInt8(address)
      case 'uint8':
        return view.getUint8(address)
      case 'int16':
        return view.getInt16(address, true)
      case 'uint16':
        return view.getUint16(address, true)
      case 'int32':
        return view.getInt32(address, true)
      case 'uint32':
        return view.getUint32(address, true)
    }
  }

  write(space: Space, address: number, dtype: Dtype, value: number): void {
    const view = this.view(space)
    switch (dtype) {
      case 'fp16':
        return view.setFloat16(address, value, true)
      case 'bf16':
        floatBits.setFloat32(0, roundTo('bf16', value))
        return view.setUint16(address, floatBits.getUint16(0), true)
      case 'fp32':
        return view.setFloat32(address, value, true)
      case 'int4': {
        const [byte, shift] = [Math.floor(address), address % 1 ? 4 : 0]
        return view.setUint8(byte, (view.getUint8(byte) & ~(15 << shift)) | ((value & 15) << shift))
      }
      case 'int8':
      case 'uint8':
        return view.setUint8(address, value)
      case 'int16':
      case 'uint16':
        return view.setUint16(address, value, true)
      case 'int32':
      case 'uint32':
        return view.setUint32(address, value, true)
    }
  }

  bytes(space: Space): Uint8Array {
    return new Uint8Array(this.view(space).buffer)
  }

  private view(space: Space): DataView {
    const views = this.views[space.scope]
    let view = views.get(space)
    if (!view) {
      if (space.bytes > MAX_SPACE_BYTES) {
        throw new InputError(
          `${space.name} has ${space.bytes} bytes, and a check takes at most ${MAX_SPACE_BYTES}. Choose a smaller shape.`,
        )
      }
      views.set(space, (view = new DataView(new Uint8Array(space.bytes).fill(UNWRITTEN_BYTE).buffer)))
    }
    return view
  }
}
