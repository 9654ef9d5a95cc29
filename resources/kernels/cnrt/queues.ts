import { defineKernel, int, requires, type TaskTopo } from 'pipescope/cnrt'
import add from '../bang/add'

export default defineKernel({
  description: 'A host copies chunks to an MLU, doubles them there and copies them back.',
  variants: {
    'one-queue': 'Copies and kernels take turns on one queue.',
    'three-queues': 'Copies in, kernels and copies out each have a queue, with notifiers between them.',
    'task-topo': 'The same, captured once and invoked for the price of one launch.',
  },
  params: { n: int(1 << 21), chunks: int(8, { tune: [1, 2, 4, 8, 16, 32] }), repeats: int(4) },
  checkParams: { n: 4096, chunks: 4, repeats: 2 },

  build({ job, variant, params: { n, chunks, repeats } }) {
    requires(n % chunks === 0, 'n must be a multiple of chunks.')
    const length = n / chunks
    const given = job.input('given', 'fp16', n, { host: 'pinned' })
    const doubled = job.output('doubled', 'fp16', n, { host: 'pinned' })
    const [input, output] = ['x', 'z'].map((name) => job.workspace(name, 'fp16', n))
    return {
      reference: ({ given: [values] }) => ({ doubled: [values.map((value) => 2 * value)] }),
      host(rt) {
        const upload = rt.cnrtQueueCreate('upload')
        const [compute, download] = ['compute', 'download'].map((name) =>
          variant === 'one-queue' ? upload : rt.cnrtQueueCreate(name),
        )
        const [start, end, handOver] = ['start', 'end', 'hand-over'].map((name) =>
          rt.cnrtNotifierCreate(name),
        )

        function follow(earlier: typeof upload, later: typeof upload): void {
          if (earlier === later) return
          rt.cnrtPlaceNotifier(handOver, earlier)
          rt.cnrtQueueWaitNotifier(handOver, later)
        }

        function step(): void {
          for (let first = 0; first < n; first += length) {
            const [x, z] = [input.slice(first, length), output.slice(first, length)]
            rt.cnrtMemcpyAsync(x, given.slice(first), x.bytes, upload, 'cnrtMemcpyHostToDev')
            follow(upload, compute)
            rt.cnrtInvokeKernel(add, { name: 'add', params: { n: length }, args: { x, y: x, z } }, compute)
            follow(compute, download)
            rt.cnrtMemcpyAsync(doubled.slice(first), z, z.bytes, download, 'cnrtMemcpyDevToHost')
          }
          follow(download, upload)
        }

        function captured(): TaskTopo {
          rt.cnrtQueueBeginCapture(upload)
          step()
          return rt.cnrtTaskTopoInstantiate(rt.cnrtQueueEndCapture(upload))
        }

        const entity = variant === 'task-topo' ? captured() : undefined
        rt.cnrtPlaceNotifier(start, upload)
        for (let repeat = 0; repeat < repeats; repeat++) {
          if (entity) rt.cnrtTaskTopoEntityInvoke(entity, upload)
          else step()
        }
        rt.cnrtPlaceNotifier(end, upload)
        rt.cnrtSyncDevice()
        rt.cnrtNotifierDuration(start, end, 'all repeats')
      },
    }
  },
})
