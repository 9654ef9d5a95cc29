import {
  alignDown,
  alignUp,
  ceilDiv,
  choice,
  defineKernel,
  DTYPE_BYTES,
  int,
  memoryBytes,
  toggle,
} from 'pipescope/ascend'
import type { Core, Dtype, Tensor } from 'pipescope/ascend'
import { FORMULAS, issueStep, namesIn, stepsOf, type Formula } from './shared/formulas'
import { ALL_TYPES, evenTile, setUp, tileAt, turnsOf, vectorCoresFor } from './shared/library'
import { bytesOf, castsDirectly, convert, Staging } from './shared/staging'

const TILE_UNIT = 256
const SPARE_BYTES = 8192
/** Longer formulas lose too much in FP16. */
const MAX_HALF_STEPS = 3

const LENGTH = int(({ params }) => Number(params.n), { description: 'Fewer than n are broadcast' })

/** Adam divides by 1 - beta ** step. The scalar unit has no power, so each is fetched from the vector unit. */
function correctBias(k: Core, step: Tensor): void {
  const [steps, power] = [k.TBuf('UB', 'fp32', 8), k.TBuf('UB', 'fp32', 8)]
  k.DataCopyPad(steps, step, 1)
  k.SetFlag('MTE2_V')
  k.WaitFlag('MTE2_V')
  for (const beta of [0.9, 0.999]) {
    k.Duplicate(power, beta, 1)
    k.Ln(power, power, 1)
    k.Mul(power, power, steps, 1)
    k.Exp(power, power, 1)
    k.SetFlag('V_S')
    k.WaitFlag('V_S')
    k.Scalar((value) => 1 / (1 - value), [k.GetValue(power, 0)], 2)
  }
}

export default defineKernel({
  description:
    "A library's element-wise operator. A broadcast costs what it would, but keeps no values in place.",
  params: {
    formula: choice(Object.keys(FORMULAS) as Formula[], 'add'),
    n: int(1 << 20),
    aType: choice(ALL_TYPES),
    bType: choice(ALL_TYPES),
    cType: choice(ALL_TYPES),
    dType: choice(ALL_TYPES),
    outType: choice(ALL_TYPES),
    aLength: LENGTH,
    bLength: LENGTH,
    cLength: LENGTH,
    dLength: LENGTH,
    inPlace: toggle(false, { description: 'The outputs replace the first inputs' }),
    packed: choice(['none', 'inputs', 'both'], 'none', {
      description: 'The last two inputs, and perhaps the two outputs, are halves of one tensor',
    }),
  },

  build({ chip, params, gm }) {
    const { formula, n, outType, inPlace, packed } = params
    const steps = stepsOf(formula)
    const inputNames = namesIn(steps, 'abcd') as ('a' | 'b' | 'c' | 'd')[]
    const inputs: { name: string; length: number; tensor: Tensor }[] = []
    for (const [at, name] of inputNames.entries()) {
      const fromEnd = packed === 'none' ? 0 : inputNames.length - at
      const length = params[`${name}Length`]
      const tensor =
        fromEnd === 1
          ? inputs[at - 1].tensor.at(n)
          : gm.input(name, params[`${name}Type`], fromEnd === 2 ? 2 * n : length)
      inputs.push({ name, length, tensor })
    }
    const outputs: { name: string; tensor: Tensor }[] = []
    for (const [at, name] of namesIn(steps, 'yzx').entries()) {
      if (inPlace) outputs.push({ name, tensor: inputs[at].tensor })
      else if (packed === 'both' && at === 1) outputs.push({ name, tensor: outputs[0].tensor.at(n) })
      else outputs.push({ name, tensor: gm.output(name, outType, packed === 'both' ? 2 * n : n) })
    }

    const step = formula === 'adam' ? gm.input('step', 'fp32', 1) : undefined

    const [inTypes, outTypes] = [inputs, outputs].map((side) => side.map(({ tensor }) => tensor.dtype))
    const types = [...inTypes, ...outTypes]
    const isNarrow = types.every((type) => ['fp16', 'int8', 'uint8'].includes(type))
    const wide: Dtype = isNarrow && steps.length <= MAX_HALF_STEPS && formula !== 'round' ? 'fp16' : 'fp32'
    const isOneCast =
      formula === 'copy' && (inTypes[0] === outType || castsDirectly(chip, inTypes[0], outType))
    const isFill = formula === 'fill'
    const widened = [
      ...inputs.filter(({ tensor, length }) => tensor.dtype !== wide || length < n),
      ...outputs.filter(({ tensor }) => tensor.dtype !== wide),
    ].map(({ name }) => name)
    const scratchNames = isOneCast || isFill ? [] : [...widened, ...namesIn(steps, 'tuvw')]
    const needsHalves = !isOneCast && types.some((type) => type !== wide && !castsDirectly(chip, type, wide))
    const bytesPerElement =
      2 * bytesOf(types) + scratchNames.length * DTYPE_BYTES[wide] + (needsHalves ? 2 : 0) + 1 / 8
    const cores = vectorCoresFor(chip, n * Math.max(2, ...types.map((type) => DTYPE_BYTES[type])))
    const largest = alignDown((memoryBytes(chip, 'UB') - SPARE_BYTES) / bytesPerElement, TILE_UNIT)
    const tile = alignUp(evenTile(n, cores, largest), TILE_UNIT)
    const tileCount = ceilDiv(n, tile)

    return {
      blockDim: Math.min(cores, tileCount),
      vector(k) {
        setUp(k, chip, 'vector')
        const loads = inputs.length > 0 ? new Staging(k, 'VECIN', inTypes, tile) : undefined
        const stores = new Staging(k, 'VECOUT', outTypes, tile)
        const scratch = Object.fromEntries(scratchNames.map((name) => [name, k.TBuf('UB', wide, tile)]))
        const halves = k.TBuf('UB', 'fp16', needsHalves ? tile : 0)
        const mask = k.TBuf('UB', 'uint8', tile / 8)
        if (step) correctBias(k, step)

        for (const turn of k.range(turnsOf(k, tileCount))) {
          const first = tileAt(k, turn) * tile
          const count = Math.min(tile, n - first)
          const loaded = loads?.take() ?? []
          // A scalar is spread over its tile once.
          const isDue = ({ length }: { length: number }): boolean => length > 1 || n === 1 || turn === 0
          for (const [at, input] of inputs.entries()) {
            const part = Math.ceil((count * input.length) / n)
            const from = Math.min(Math.floor((first / n) * input.length), input.length - part)
            if (isDue(input))
              k.DataCopyPad(loaded[at], input.tensor.at(input.length === n ? first : from), part)
          }
          loads?.handOver()

          const results = stores.take()
          if (isOneCast) {
            convert(k, chip, results[0], loaded[0], count, halves)
          } else if (isFill) {
            k.Duplicate(results[0], 0, count)
          } else {
            const tiles: Record<string, Tensor> = { m: mask, ...scratch }
            for (const [at, input] of inputs.entries()) {
              if (!scratch[input.name]) tiles[input.name] = loaded[at]
              else if (isDue(input)) convert(k, chip, scratch[input.name], loaded[at], count, halves)
            }
            for (const [at, { name }] of outputs.entries()) tiles[name] ??= results[at]
            for (const words of steps) issueStep(k, words, tiles, count)
            for (const [at, { name }] of outputs.entries())
              if (scratch[name]) convert(k, chip, results[at], scratch[name], count, halves)
          }
          loads?.release()

          stores.handOver()
          for (const [at, { tensor }] of outputs.entries())
            k.DataCopyPad(tensor.at(first), results[at], count)
          stores.release()
        }
      },
    }
  },
})
