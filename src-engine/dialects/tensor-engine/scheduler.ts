import type { Dtype } from '../../program/dtypes'
import { kernelRuntime } from '../../program/kernel-runtime'
import type { Chip, GlobalMemory, Tensor } from '../ascend'
import { converted } from './compute/casts'
import { elementwise } from './compute/elementwise'
import { compute_four2five } from './compute/shapes'
import { nodesUnder, shapeText, sizeOf, stridesOf, TeTensor, type Fold, type Shape } from './graph'
import { BIAS_ONES, convStage } from './stages/conv'
import { layoutStage } from './stages/layout'
import { mapStage } from './stages/map'
import { Reduction } from './stages/reduce'
import { segmentStage } from './stages/segment'
import type { Stage } from './stages/stage'
import type { View } from './stages/tile-grid'

export interface ScheduledStage extends Stage {
  /** It is the first of an operator that follows another, so it pays for a launch. */
  startsOperator: boolean
  site: number
}

const copyOf = (node: TeTensor): TeTensor =>
  elementwise([node], {
    name: 'copy',
    compute: (value) => value,
    issue: (k, dst, [src], count) => k.Copy(dst, src, count),
  })

/** The strides of `shape`, with 0 for an axis of length 1, which may stand for any length. */
const stretchingStrides = (shape: Shape): number[] =>
  stridesOf(shape).map((stride, axis) => (shape[axis] === 1 ? 0 : stride))

/** Cuts a graph into stages. Element-wise nodes fuse into their consumer; all else passes through GM. */
export class Scheduler {
  readonly stages: ScheduledStage[] = []
  private readonly stored = new Map<TeTensor, Tensor>()
  private readonly outputs: Map<TeTensor, Tensor>
  private hasEndedOperator = false

  constructor(
    private readonly chip: Chip,
    private readonly gm: GlobalMemory,
    inputs: Map<TeTensor, Tensor>,
    outputs: Map<TeTensor, Tensor>,
  ) {
    for (const [node, tensor] of inputs) this.stored.set(node, tensor)
    const isInPlace = ({ operation: { kind } }: TeTensor): boolean =>
      kind === 'placeholder' || kind === 'materialize' || kind === 'broadcast'
    this.outputs = new Map(
      [...outputs].map(([node, tensor]) => [isInPlace(node) ? copyOf(node) : node, tensor]),
    )
    const nodes = [...this.outputs.keys()]
    const fusible = nodes.filter(({ operation }) => operation.kind === 'elementwise')
    for (const group of Map.groupBy(fusible, ({ shape }) => shapeText(shape)).values())
      this.storeTogether(group)
    for (const node of nodes) this.store(node)
  }

  /** Schedules whatever it takes to have the node in GM. */
  private store(node: TeTensor): Tensor {
    if (!this.stored.has(node)) this.stored.set(node, this.produce(node))
    return this.stored.get(node)!
  }

  private produce(node: TeTensor): Tensor {
    const { chip } = this
    const { operation, sources } = node
    if (operation.kind === 'materialize') {
      const tensor = this.store(sources[0])
      this.hasEndedOperator ||= sources[0].operation.kind !== 'placeholder'
      return tensor
    }
    const dst = this.outputs.get(node) ?? this.workspace(node.dtype, sizeOf(node.shape))
    switch (operation.kind) {
      case 'reduce':
        this.reduce(sources[0], operation.fold, operation.axes, dst, node.site)
        break
      case 'segment':
        this.add(node.site, segmentStage(chip, node, operation, dst, this.store(sources[0])))
        break
      case 'four2five':
      case 'five2four':
        this.add(node.site, layoutStage(chip, node, dst, this.store(sources[0])))
        break
      case 'conv': {
        const [image, filters] = sources.slice(0, 2).map((source) => {
          kernelRuntime.site = node.site
          return this.store(compute_four2five(source, source.shape))
        })
        const bias = sources[2] && { values: this.store(sources[2]), ones: this.ones() }
        kernelRuntime.site = node.site
        this.add(node.site, convStage(chip, node, operation.window, { dst, image, filters, bias }))
        break
      }
      case 'concat': {
        const strides = stridesOf(node.shape)
        let offset = 0
        for (const source of sources) {
          this.map(source, { tensor: dst.at(offset), strides }, node.site)
          offset += source.shape[operation.axis] * strides[operation.axis]
        }
        break
      }
      default:
        this.map(node, { tensor: dst, strides: stridesOf(node.shape) }, node.site)
    }
    return dst
  }

  private storeTogether(nodes: TeTensor[]): void {
    this.storeLeaves(nodes)
    const pending = nodes.filter((node) => !this.stored.has(node))
    if (pending.length === 0) return
    const views = pending.map(
      (node) => [node, { tensor: this.outputs.get(node)!, strides: stridesOf(node.shape) }] as const,
    )
    this.add(pending[0].site, mapStage(this.chip, new Map(views), this.viewOf))
    for (const [node, { tensor }] of views) this.stored.set(node, tensor)
  }

  private map(node: TeTensor, view: View, site: number): void {
    this.storeLeaves([node])
    kernelRuntime.site = site
    const root = this.isLeaf(node) ? copyOf(node) : node
    this.add(site, mapStage(this.chip, new Map([[root, view]]), this.viewOf))
  }

  private reduce(
    source: TeTensor,
    fold: Fold,
    axes: number[],
    dst: Tensor,
    site: number,
    maySplit = true,
  ): void {
    this.storeLeaves([source])
    kernelRuntime.site = site
    const keptShape = (reduced: number[]): Shape =>
      source.shape.map((length, axis) => (reduced.includes(axis) ? 1 : length))
    const output = { tensor: dst, strides: stretchingStrides(keptShape(axes)) }
    if (dst.length === sizeOf(source.shape)) return this.map(converted(source, dst.dtype), output, site)
    // A long sum would lose its small terms in fp16.
    const terms = fold === 'sum' ? converted(source, 'fp32') : source
    const reduction = new Reduction(this.chip, terms, fold, output, this.viewOf)
    if (reduction.isPossible) {
      const parts = maySplit ? reduction.usefulParts : 1
      if (parts === 1) return this.add(site, reduction.stage(dst, 1, site))
      const partials = this.intermediate([parts, dst.length], terms.dtype, site)
      this.add(site, reduction.stage(this.store(partials), parts, site))
      return this.reduce(partials, fold, [0], dst, site, false)
    }
    if (!this.stored.has(source)) {
      this.store(source)
      return this.reduce(source, fold, axes, dst, site)
    }
    // Axes that lie apart take a pass each, from the last.
    const lastRun = axes.filter((axis, at) => axes.at(-1)! - axis === axes.length - 1 - at)
    const partials = this.intermediate(keptShape(lastRun), terms.dtype, site)
    this.reduce(source, fold, lastRun, this.store(partials), site)
    this.reduce(partials, fold, axes.slice(0, -lastRun.length), dst, site)
  }

  private readonly isLeaf = (node: TeTensor): boolean =>
    this.stored.has(node) || node.operation.kind !== 'elementwise'

  /** The tensor that a leaf reads. A broadcast reads that of its source. */
  private originOf(leaf: TeTensor): TeTensor {
    return leaf.operation.kind === 'broadcast' && !this.stored.has(leaf)
      ? this.originOf(leaf.sources[0])
      : leaf
  }

  private storeLeaves(roots: TeTensor[]): void {
    for (const leaf of nodesUnder(roots, this.isLeaf).filter(this.isLeaf)) this.store(this.originOf(leaf))
  }

  private readonly viewOf = (node: TeTensor): View | undefined => {
    if (!this.isLeaf(node)) return undefined
    const origin = this.originOf(node)
    return { tensor: this.store(origin), strides: stretchingStrides(origin.shape) }
  }

  private add(site: number, stage: Stage): void {
    this.stages.push({ ...stage, site, startsOperator: this.hasEndedOperator })
    this.hasEndedOperator = false
  }

  private intermediate(shape: Shape, dtype: Dtype, site: number): TeTensor {
    const node = new TeTensor(shape, dtype, { kind: 'materialize' }, [], site)
    this.stored.set(node, this.workspace(dtype, sizeOf(shape)))
    return node
  }

  private workspace(dtype: Dtype, length: number): Tensor {
    return this.gm.workspace(this.nextName('intermediate'), dtype, length)
  }

  private ones(): Tensor {
    return this.gm.input(this.nextName('ones'), 'fp16', BIAS_ONES, { fill: () => 1 })
  }

  private nextName(stem: string): string {
    return `${stem} ${this.gm.declarations.filter(({ space }) => space.name.startsWith(`${stem} `)).length + 1}`
  }
}
