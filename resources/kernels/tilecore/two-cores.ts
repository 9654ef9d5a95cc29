import { defineKernel, int, REGISTER_BYTES, type Core } from 'pipescope/tilecore'
import { chunkParams } from './shared/outer-product'
import { multiplied } from './shared/product'
import { declareStreamed, multiplyStreamed } from './shared/streamed'

const REGISTERS = 8
const PER_REGISTER = REGISTER_BYTES / 4
const PER_TURN = REGISTERS * PER_REGISTER

export default defineKernel({
  description: 'A GEMM, and beside it y = x + exp(2x) on other data, on one PE.',
  chips: ['tilecore'],
  variants: {
    'one-core': 'One core runs the GEMM and then the other work.',
    'two-cores': 'The second core runs the other work on TALU and TSFU while the first keeps TMAC busy.',
  },
  defaultVariant: 'two-cores',
  params: {
    m: int(256),
    n: int(128),
    k: int(2048),
    ...chunkParams,
    chunkK: int(64, { multipleOf: 16, tune: [32, 64, 128] }),
    buffers: int(2, { max: 64, tune: [2, 3] }),
    elements: int(128 * PER_TURN, { multipleOf: PER_TURN }),
  },
  checkParams: { m: 128, n: 64, k: 192, elements: 3 * PER_TURN },

  build({ variant, params, gm }) {
    const product = declareStreamed(gm, params)
    const x = gm.input('x', 'fp32', params.elements)
    const y = gm.output('y', 'fp32', params.elements)

    function activate(k: Core): void {
      const inputs = k.registers(REGISTERS)
      const results = k.registers(REGISTERS)
      for (const turn of k.range(params.elements / PER_TURN)) {
        k.load(inputs, x.at(turn * PER_TURN))
        for (let i = 0; i < REGISTERS; i++) k.tadd(results.at(i), inputs.at(i), inputs.at(i))
        for (let i = 0; i < REGISTERS; i++) k.texp(results.at(i), results.at(i))
        for (let i = 0; i < REGISTERS; i++) k.tadd(results.at(i), results.at(i), inputs.at(i))
        k.store(y.at(turn * PER_TURN), results)
      }
    }

    return {
      reference: (inputs) => ({
        c: multiplied(product, inputs),
        y: inputs.x.map((value) => value + Math.exp(2 * value)),
      }),
      main(k) {
        multiplyStreamed(k, product, params, { pes: 1, along: 'both' })
        if (variant === 'one-core') activate(k)
      },
      second: variant === 'two-cores' ? activate : undefined,
    }
  },
})
