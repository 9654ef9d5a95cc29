import { CLUSTER_CORES, clustersOf, defineKernel, int, requires, widestUnion } from 'pipescope/bang'

export default defineKernel({
  description: 'y[c] = x[c] times the sum of the rows of w: every cluster c needs every row.',
  chips: ['mlu270', 'mlu290', 'mlu370'],
  variants: {
    reload: 'Each cluster loads every row from GDRAM.',
    rotate: 'Each loads one row, and the rows go round from SRAM to SRAM.',
  },
  defaultVariant: 'rotate',
  params: {
    width: int(65536, { multipleOf: 128, description: 'Elements in a row' }),
    rounds: int(8, { description: 'w has this many rows for each cluster' }),
  },
  checkParams: { width: 256, rounds: 2 },

  build({ chip, variant, params: { width, rounds }, gm }) {
    const clusters = clustersOf(chip)
    requires(
      widestUnion(chip) === `UNION${clusters}` && clusters > 1,
      'Rotation needs 2, 4, 8 or 16 clusters.',
    )
    const x = gm.input('x', 'fp32', clusters * width)
    const w = gm.input('w', 'fp32', rounds * clusters * width)
    const y = gm.output('y', 'fp32', clusters * width)
    const part = width / CLUSTER_CORES
    return {
      type: widestUnion(chip),
      reference(inputs) {
        const sums = new Float64Array(width)
        inputs.w.forEach((value, at) => (sums[at % width] += value))
        return { y: inputs.x.map((value, at) => value * sums[at % width]) }
      },
      kernel(k) {
        const rows = [k.sram('fp32', width), k.sram('fp32', width)]
        const [sums, piece] = [k.nram('fp32', part), k.nram('fp32', part)]
        const steps = rounds * clusters

        function fetch(step: number): void {
          const [next, last] = [rows[step % 2], rows[(step + 1) % 2]]
          const row = step - (step % clusters) + ((k.clusterId + step) % clusters)
          if (variant === 'rotate' && step % clusters > 0)
            k.__memcpy_async(next, last, 4 * width, 'SRAM2SRAM', (k.clusterId + 1) % clusters)
          else k.__memcpy_async(next, w.at(row * width), 4 * width, 'GDRAM2SRAM')
        }

        k.__bang_write_zero(sums, part)
        fetch(0)
        for (const step of k.range(steps, { lockstep: true, period: clusters })) {
          k.__sync_all()
          if (step + 1 < steps) fetch(step + 1)
          if (k.__is_mpu()) continue
          k.__memcpy(piece, rows[step % 2].at(k.coreId * part), 4 * part, 'SRAM2NRAM')
          k.__bang_add(sums, sums, piece, part)
        }
        k.__memcpy(piece, x.at(k.taskId * part), 4 * part, 'GDRAM2NRAM')
        k.__bang_mul(sums, sums, piece, part)
        k.__memcpy(y.at(k.taskId * part), sums, 4 * part, 'NRAM2GDRAM')
      },
    }
  },
})
