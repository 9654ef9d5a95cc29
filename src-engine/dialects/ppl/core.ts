import { InputError } from '../../errors'
import type { ChipCosts } from '../../program/costs'
import { DTYPE_BYTES, type Dtype } from '../../program/dtypes'
import type { RangeOptions } from '../../program/emitter'
import type { Space } from '../../program/memory'
import { Tensor } from '../../program/tensors'
import { LocalMemory } from '../common/local-memory'
import type { LoopReport } from '../common/loop-report'
import { operationOf } from '../common/operation'
import { Pipeliner } from '../common/pipeliner'
import type { Sequencer } from '../common/sequencer'
import { dim4, type Dim4 } from '../common/shapes'
import { Dma, Tiu, type Port } from './engines'
import { footprintOf, GlobalTensor, LocalTensor, type Figures } from './tensors'

/** What all cores of one program share. */
export interface Target {
  figures: Figures
  costs: ChipCosts
  local: Space
  cores: number
  report: LoopReport
}

/** One core, as a kernel sees it. Its engines wait for each other only where the data says so. */
export class Core {
  readonly LANE_NUM: number
  readonly dma: Dma
  readonly tiu: Tiu
  private readonly memory: LocalMemory
  private readonly pipeliner: Pipeliner

  constructor(
    sequencer: Sequencer,
    private readonly target: Target,
    private readonly index: number,
  ) {
    const { figures, costs, local, report } = target
    this.LANE_NUM = figures.lanes
    this.memory = new LocalMemory(local, figures.lanes * figures.vectorBytes)
    this.pipeliner = new Pipeliner(sequencer, [this.memory], report)
    const issue: Port['issue'] = (name, pipe, work, dst, sources, compute) => {
      if (sequencer.emitter.computesValues)
        work.apply = (memory) => dst.write(memory, compute(...sources.map((source) => source.read(memory))))
      const reads = sources.map(({ region }) => region)
      this.pipeliner.issue(operationOf(sequencer.pipes.indexOf(pipe), name, work, [dst.region], reads))
    }
    this.dma = new Dma({ figures, costs, issue })
    this.tiu = new Tiu({ figures, costs, issue })
  }

  get_core_num(): number {
    return this.target.cores
  }

  get_core_index(): number {
    return this.index
  }

  /** The numbers 0 to `count - 1`, for a loop that can be sampled and pipelined. */
  range(count: number, options?: RangeOptions): Iterable<number> {
    return this.pipeliner.range(count, options, false)
  }

  /** At the top of a loop's body. In an outer loop it holds for the loops inside. */
  enable_pipeline(): void {
    if (!this.pipeliner.enable())
      throw new InputError('enable_pipeline belongs at the top of a loop over range().')
  }

  gtensor(shape: Dim4, base: Tensor): GlobalTensor {
    if (!(base instanceof Tensor))
      throw new InputError('A gtensor wraps a tensor from gm, or its at(offset).')
    return new GlobalTensor(base, shape)
  }

  tensor(dtype: Dtype, shape: Dim4): LocalTensor {
    const { figures, local } = this.target
    const { start, end } = this.memory.reserve(
      footprintOf(figures, dim4(shape, 'A shape'), DTYPE_BYTES[dtype]),
    )
    return new LocalTensor(figures, new Tensor(local, local.name, dtype, start, end), shape)
  }

  make_tensor(dtype: Dtype, blockShape: Dim4, realShape: Dim4): LocalTensor {
    return this.tensor(dtype, blockShape).view(realShape)
  }
}
