import { defineKernel, int, requires } from 'pipescope/fabric'
import add from '../ascend/add'

export default defineKernel({
  description: 'One host feeds one chip: copy in, add, copy out, in chunks.',
  chips: ['910b4-mesh8'],
  variants: {
    'one-queue': 'Copies and kernels take turns on one queue.',
    'three-queues':
      'Copies in, kernels and copies out each have a queue. With small chunks the host cannot keep up.',
    graph: 'The same, captured once and replayed for the price of one launch.',
  },
  params: {
    n: int(1 << 21, { description: 'Elements in all' }),
    chunks: int(16, { tune: [1, 2, 4, 8, 16, 32] }),
    repeats: int(4),
  },
  checkParams: { n: 4096, chunks: 4, repeats: 2 },

  build({ job, variant, params: { n, chunks, repeats } }) {
    requires(n % chunks === 0, 'n must be a multiple of chunks.')
    const length = n / chunks
    const given = job.input('given', 'fp16', n, { host: 'pinned' })
    const doubled = job.output('doubled', 'fp16', n, { host: 'pinned' })
    const [x, z] = ['x', 'z'].map((name) => job.workspace(name, 'fp16', n))
    return {
      hosts: 1,
      reference: ({ given: [values] }) => ({ doubled: [values.map((value) => 2 * value)] }),
      host(h) {
        const [upload, compute, download] = ['upload', 'compute', 'download'].map((name) =>
          h.queue(variant === 'one-queue' ? 'queue' : name),
        )
        function step(): void {
          for (let chunk = 0; chunk < chunks; chunk++) {
            const [source, input, output, target] = [given, x, z, doubled].map((all) =>
              all.slice(chunk * length, length),
            )
            upload.copy(source, input)
            if (compute !== upload) compute.wait(upload.record(h.event('uploaded')))
            compute.launch(add, {
              name: 'add',
              params: { n: length },
              args: { x: input, y: input, z: output },
            })
            if (download !== compute) download.wait(compute.record(h.event('added')))
            download.copy(output, target)
          }
          if (upload !== download) upload.wait(download.record(h.event('downloaded')))
        }
        const graph = variant === 'graph' ? upload.capture(step, 'step') : undefined
        for (let repeat = 0; repeat < repeats; repeat++) {
          if (graph) upload.replay(graph)
          else step()
        }
        h.synchronize()
      },
    }
  },
})
