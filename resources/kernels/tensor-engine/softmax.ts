import {
  auto_schedule,
  broadcast,
  defineKernel,
  int,
  materialize,
  placeholder,
  reduce_max,
  sum,
  vexp,
  vmul,
  vrec,
  vsub,
} from 'pipescope/tensor-engine'

export default defineKernel({
  description: 'Softmax along rows. Nothing may follow a reduction within an operator, so it takes three.',
  params: { rows: int(4096), cols: int(1024) },
  checkParams: { rows: 37, cols: 301 },

  build({ params: { rows, cols } }) {
    const x = placeholder([rows, cols], 'x', 'fp16', (_, random) => 16 * random() - 8)
    const largest = materialize(reduce_max(x, 1), [rows, 1])
    // Both later operators work this out for themselves, which is cheaper than a trip through GM.
    const powers = vexp(vsub(x, broadcast(largest, x.shape)))
    const total = materialize(sum(powers, 1), [rows, 1])
    return auto_schedule(vmul(powers, vrec(broadcast(total, x.shape))))
  },
})
