import type { Dtype } from './dtypes'

/** A range of addresses from 0: a core's or a block's memory, or one tensor in global memory. */
export interface Space {
  name: string
  bytes: number
  /** Who shares it. Every core, or every block, has its own copy of a space that is not the chip's. */
  scope: 'core' | 'block' | 'chip'
}

/** The bytes that an instruction touches: `planes` of `rows` of `rowBytes`. */
export class Region {
  constructor(
    readonly space: Space,
    readonly address: number,
    readonly rowBytes: number,
    readonly rows = 1,
    readonly rowStrideBytes = 0,
    readonly planes = 1,
    readonly planeStrideBytes = 0,
  ) {}

  get bytes(): number {
    return this.rowBytes * this.rows * this.planes
  }

  /** One past the highest address. */
  get end(): number {
    const lastRow = Math.max(0, (this.rows - 1) * this.rowStrideBytes)
    return this.address + Math.max(0, (this.planes - 1) * this.planeStrideBytes) + lastRow + this.rowBytes
  }
}

/** A tensor in global memory, as a kernel declares it. */
export interface TensorDeclaration {
  space: Space
  role: 'input' | 'output' | 'workspace'
  dtype: Dtype
  length: number
  /** The value of element `index` under --check. Inputs default to seeded noise; the others start unwritten. */
  fill?: (index: number, random: () => number) => number
  /** How far an output may be from its reference. The default suits its dtype. */
  tolerance?: { relative: number; absolute: number }
}

/** One core's view of memory while a program runs on real numbers. */
export interface ValueMemory {
  /** An `int4` address may end in .5. */
  read(space: Space, address: number, dtype: Dtype): number
  /** Rounds to the dtype; integers wrap. */
  write(space: Space, address: number, dtype: Dtype, value: number): void
  bytes(space: Space): Uint8Array
}
