import { InputError } from '../../errors'
import { Emitter } from '../../program/emitter'
import { stepsOf } from '../../program/kernel-runtime'
import type { TensorDeclaration } from '../../program/memory'
import type { Reference } from '../../program/program'
import { checkedOccupancy, USUAL_SCALAR_REGISTERS } from '../../program/waves/occupancy'
import { HOST_LINK, type WaveProgram } from '../../program/waves/program'
import { ComputeCalls } from './compute-calls'
import type { Target } from './target'
import { wholeNumber } from './wave-base'

const MAX_BLOCKS = 2 ** 31 - 1

/** One wave, as a kernel sees it. */
export class Wave extends ComputeCalls {}

export interface Launch {
  /** Blocks along x, or along x, y and z. They start with x running fastest. */
  gridDim: number | number[]
  /** The threads of a block. */
  blockDim: number
  /** Of each thread and of each wave, as the compiler reports them. */
  registers: number
  scalarRegisters?: number
  /** Keeps the grid to this many processors. */
  processors?: number
  /** What crosses the host link while the kernel runs. */
  hostBytes?: number
  wave(k: Wave): void
  reference?: Reference
}

export function compileLaunch(target: Target, tensors: TensorDeclaration[], launch: Launch): WaveProgram {
  if (typeof launch?.wave !== 'function')
    throw new InputError('build must return gridDim, blockDim, registers and a wave body.')
  const { chip } = target
  const available = target.figures.processors
  const processors = wholeNumber(launch.processors ?? available, `On ${chip.id}, processors`, 1, available)
  const figures = { ...target.figures, processors }
  const { blockDim, registers, scalarRegisters = USUAL_SCALAR_REGISTERS, hostBytes = 0 } = launch
  const sides = [launch.gridDim].flat().map((side) => wholeNumber(side, 'Each side of gridDim', 1))
  wholeNumber(sides.length, 'The number of sides of gridDim', 1, 3)
  const [x, y = 1, z = 1] = sides
  const gridDim = { x, y, z }
  if (wholeNumber(hostBytes, 'hostBytes', 0) > 0 && !chip.links[HOST_LINK])
    throw new InputError(`${chip.id} has no links.${HOST_LINK}.`)
  const resources = { threads: blockDim, registers, scalarRegisters, sharedBytes: target.shared.bytes }
  return {
    issueModel: 'waves',
    chip,
    figures,
    tensors,
    reference: launch.reference,
    launchNs: chip.launchNs.plain,
    blocks: wholeNumber(x * y * z, 'The number of blocks', 1, MAX_BLOCKS),
    resources,
    occupancy: checkedOccupancy(figures, resources),
    privateBytesPerThread: target.private.bytes,
    hostBytes,
    open: (block, wave, options) =>
      new Emitter(options, (emitter) =>
        stepsOf(launch.wave, new Wave(emitter, target, { gridDim, blockDim, block, wave })),
      ),
  }
}
