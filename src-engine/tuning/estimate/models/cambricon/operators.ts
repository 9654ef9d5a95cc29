import { alignUp, ceilDiv, clamp } from '../../../../arithmetic'
import { cyclesPerStep } from '../../../../program/costs'
import { addModel, matmulModel } from '../../plain-operators'

const MATRIX_SIDE = 64

export default [
  addModel(({ n, dtype }, chip) => {
    const takesIntegers = Number(chip.dialect.architecture) >= 300
    const isHalved = dtype === 'bf16' || (dtype === 'int8' && !takesIntegers)
    return { kernel: 'bang/add', params: { n, dtype: isHalved ? 'fp16' : dtype } }
  }),

  matmulModel(({ m, n, k, dtype }, chip) => {
    // A chip whose matrix unit has no floats would run the network in 16-bit fixed point.
    const isQuantised = /^(fp|bf)/.test(dtype) && cyclesPerStep(chip, 'matrix', 'conv', dtype) === undefined
    const coresAcross = Math.max(1, Math.floor(chip.cores.mlu.count / ceilDiv(m, 128)))
    const params = {
      m,
      n: alignUp(n, MATRIX_SIDE),
      k: alignUp(k, MATRIX_SIDE),
      dtype: isQuantised ? 'int16' : dtype,
      tileN: clamp(alignUp(n / coresAcross, MATRIX_SIDE), MATRIX_SIDE, 256),
    }
    return { kernel: 'bang/matmul', params }
  }),
]
