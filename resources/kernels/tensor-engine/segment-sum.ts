import {
  auto_schedule,
  defineKernel,
  int,
  placeholder,
  seededRandom,
  unsorted_segment_sum,
} from 'pipescope/tensor-engine'

export default defineKernel({
  description: 'Adds rows into segments that are chosen at random, as the gradient of an embedding does.',
  params: { rows: int(16384, { max: 1 << 22 }), cols: int(512), segments: int(256) },
  checkParams: { rows: 101, cols: 45, segments: 7 },

  build({ params: { rows, cols, segments } }) {
    const random = seededRandom(1)
    const ids = Array.from({ length: rows }, () => Math.floor(random() * segments))
    return auto_schedule(unsorted_segment_sum(placeholder([rows, cols], 'x', 'fp32'), ids, segments))
  },
})
