import { alignDown, alignUp, ceilDiv, clamp, sum } from '../../../arithmetic'
import { InputError } from '../../../errors'
import { DTYPE_BYTES } from '../../../program/dtypes'
import { kernelRuntime } from '../../../program/kernel-runtime'
import {
  BLOCK_BYTES,
  memoryBytes,
  REPEAT_BYTES,
  vectorCores,
  type Chip,
  type Core,
  type Tensor,
} from '../../ascend'
import { nodesUnder, type TeTensor } from '../graph'
import { evenPiece, inputQueue, MAX_REPEATS, MIN_TILE_ELEMENTS, perBlock, spanOf, type Rows } from './stage'
import { stripsOf, TileGrid, type Tile, type View } from './tile-grid'

/** A block for each row of a tile, through which a column is spread across it. */
const SPREAD_BYTES = MAX_REPEATS * BLOCK_BYTES
/** So that a row's repeats fit one instruction. */
const MAX_TILE_COLS = 16128

type BufferOf = (node: TeTensor) => Tensor

const bytesOf = ({ dtype }: TeTensor): number => DTYPE_BYTES[dtype]

/** An odd number of repeats, which puts neighbouring buffers in different bank groups. */
const slotBytes = (elements: number, elementBytes: number): number =>
  alignUp(elements * elementBytes, 2 * REPEAT_BYTES) + REPEAT_BYTES

/** Lays a tile of each node out in one buffer. */
export class Slots {
  readonly bytes: number
  private readonly offsets = new Map<TeTensor, number>()

  constructor(nodes: TeTensor[], elements: number) {
    let bytes = 0
    for (const node of nodes) {
      this.offsets.set(node, bytes)
      bytes += slotBytes(elements, bytesOf(node))
    }
    this.bytes = bytes
  }

  of(node: TeTensor, buffer: Tensor): Tensor {
    return buffer.at(this.offsets.get(node)!).as(node.dtype)
  }
}

/** Element-wise nodes of one shape, worked out a tile at a time without leaving UB. */
export class Fusion {
  readonly grid: TileGrid
  private readonly leaves = new Map<TeTensor, View>()
  private readonly computed: TeTensor[]
  /** For each intermediate, the first node to have used its buffer. */
  private readonly owners = new Map<TeTensor, TeTensor>()

  /** `viewOf` gives the nodes that are read from GM. The caller has buffers for those in `results`. */
  constructor(
    roots: TeTensor[],
    viewOf: (node: TeTensor) => View | undefined,
    outputs: View[],
    results: TeTensor[] = [],
  ) {
    const nodes = nodesUnder(roots, (node) => {
      const view = viewOf(node)
      if (view) this.leaves.set(node, view)
      return view !== undefined
    })
    this.computed = nodes.filter((node) => !this.leaves.has(node))
    this.grid = new TileGrid(roots[0].shape, [...this.leaves.values(), ...outputs])

    const lastReader = new Map(
      this.computed.flatMap((node) => node.sources.map((source) => [source, node] as const)),
    )
    const free = new Set<TeTensor>()
    for (const node of this.computed) {
      if (!results.includes(node)) {
        const owner = [...free].find((candidate) => bytesOf(candidate) === bytesOf(node)) ?? node
        free.delete(owner)
        this.owners.set(node, owner)
      }
      for (const source of node.sources)
        if (lastReader.get(source) === node && this.owners.has(source)) free.add(this.owners.get(source)!)
    }
  }

  /** The largest tile that fits in UB and leaves every core two. `extraBytes` are the caller's buffers, per element. */
  chooseTile(chip: Chip, extraBytes: number[], maxCols = MAX_TILE_COLS): Rows {
    const { planes, rows, cols } = this.grid
    const leaves = [...this.leaves.keys()]
    const buffers = [...[...leaves, ...leaves, ...new Set(this.owners.values())].map(bytesOf), ...extraBytes]
    const freeBytes = memoryBytes(chip, 'UB') - SPREAD_BYTES - buffers.length * 3 * REPEAT_BYTES
    const fitting = alignDown(freeBytes / sum(buffers), REPEAT_BYTES)
    if (fitting <= 0)
      throw new InputError(`This operator keeps too many tensors in UB at once. Split it with materialize().`)
    const share = alignUp(ceilDiv(planes * rows * cols, 2 * vectorCores(chip)), REPEAT_BYTES)
    const elements = Math.min(fitting, Math.max(share, MIN_TILE_ELEMENTS))
    const unit = Math.max(...[...leaves, ...this.computed].map(({ dtype }) => perBlock(dtype)))
    const pitch = alignUp(evenPiece(cols, Math.min(elements, maxCols)), unit)
    const tileRows = evenPiece(rows, clamp(Math.floor(elements / pitch), 1, MAX_REPEATS))
    return { rows: tileRows, cols: Math.min(cols, pitch), pitch }
  }

  tileAt({ rows, cols, pitch }: Rows, plane: number, rowTile: number, colTile: number): Tile {
    const [row, col] = [rowTile * rows, colTile * cols]
    return {
      plane,
      row,
      col,
      pitch,
      rows: Math.min(rows, this.grid.rows - row),
      cols: Math.min(cols, this.grid.cols - col),
    }
  }

  /** Reserves buffers. The result loads and computes a tile, and lets `use` have the nodes' values. */
  open(k: Core, shape: Rows): (tile: Tile, resultOf?: BufferOf, use?: (valueOf: BufferOf) => void) => void {
    const elements = shape.rows * shape.pitch
    const inputSlots = new Slots([...this.leaves.keys()], elements)
    const scratchSlots = new Slots([...new Set(this.owners.values())], elements)
    const inputs = inputQueue(
      k,
      'uint8',
      inputSlots.bytes,
      shape.rows > 1 && this.grid.cols % shape.pitch !== 0,
    )
    const scratch = k.TBuf('UB', 'uint8', scratchSlots.bytes)
    const spread = k.TBuf('UB', 'uint8', SPREAD_BYTES)

    return (tile, resultOf, use) => {
      const loaded = inputs.AllocTensor()
      const valueOf = (node: TeTensor): Tensor => {
        if (this.leaves.has(node)) return inputSlots.of(node, loaded)
        const owner = this.owners.get(node)
        return owner ? scratchSlots.of(owner, scratch).as(node.dtype) : resultOf!(node)
      }
      for (const [node, view] of this.leaves) {
        kernelRuntime.site = node.site
        this.load(k, valueOf(node), view, tile)
      }
      inputs.EnQue(loaded)
      inputs.DeQue()
      for (const [node, view] of this.leaves) {
        kernelRuntime.site = node.site
        this.stretch(k, valueOf(node), view, tile, spread.as(node.dtype))
      }
      for (const node of this.computed) {
        kernelRuntime.site = node.site
        if (node.operation.kind === 'elementwise')
          node.operation.rule.issue(k, valueOf(node), node.sources.map(valueOf), spanOf(tile))
      }
      use?.(valueOf)
      inputs.FreeTensor(loaded)
    }
  }

  /** Of a broadcast, only the distinct values. */
  private load(k: Core, dst: Tensor, view: View, tile: Tile): void {
    const { row, col } = this.grid.stridesOf(view)
    const rows = row === 0 ? 1 : tile.rows
    const shape = col === 0 ? rows : { rows, cols: tile.cols, srcStride: row, dstStride: tile.pitch }
    k.DataCopyPad(dst, this.grid.at(view, tile), shape)
  }

  private stretch(k: Core, values: Tensor, view: View, tile: Tile, spread: Tensor): void {
    const { row, col } = this.grid.stridesOf(view)
    const { cols, pitch } = tile
    const rows = row === 0 ? 1 : tile.rows
    if (col === 0) {
      const block = perBlock(values.dtype)
      k.Brcb(spread, values, rows)
      for (const { row, col, mask, repeat, goesDown } of stripsOf(
        { rows, cols, pitch },
        values.elementBytes,
      )) {
        const strides = {
          src0RepStride: Number(goesDown),
          dstRepStride: goesDown ? pitch / block : undefined,
        }
        k.Copy(values.at(row * pitch + col), spread.at(row * block), {
          mask,
          repeat,
          src0BlkStride: 0,
          ...strides,
        })
      }
    }
    for (let done = rows; done < tile.rows; done *= 2)
      k.Copy(values.at(done * pitch), values, spanOf({ rows: Math.min(done, tile.rows - done), cols, pitch }))
  }
}
