import {
  auto_schedule,
  choice,
  defineKernel,
  int,
  materialize,
  placeholder,
  vadd,
  vadds,
  vmul,
  vmuls,
  vmax,
  type TeTensor,
} from 'pipescope/tensor-engine'

export default defineKernel({
  description: 'max(0.5 (x y + x) + 1, y): five element-wise calls.',
  variants: {
    fused: 'One operator, whose intermediates stay in UB.',
    unfused: 'Five operators, each of which reads from GM and writes to it.',
  },
  params: { n: int(1 << 24, { description: 'Elements' }), dtype: choice(['fp16', 'fp32']) },
  checkParams: { n: 20_003 },

  build({ variant, params: { n, dtype } }) {
    const step = (tensor: TeTensor): TeTensor => (variant === 'unfused' ? materialize(tensor) : tensor)
    const x = placeholder([n], 'x', dtype)
    const y = placeholder([n], 'y', dtype)
    const product = step(vmul(x, y))
    const total = step(vadd(product, x))
    const half = step(vmuls(total, 0.5))
    const shifted = step(vadds(half, 1))
    return auto_schedule(vmax(shifted, y))
  },
})
