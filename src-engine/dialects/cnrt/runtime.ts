import { InputError } from '../../errors'
import { Buffer, bytesOf, type Place } from '../../program/fabric/buffers'
import { DTYPE_BYTES } from '../../program/dtypes'
import type { Kernel } from '../../program/kernel'
import { wholeNumber } from '../ascend/core-base'
import type { Host } from '../fabric/host'
import type { LaunchOptions, Queue } from '../fabric/queue'
import { Graph, type Event } from '../fabric/queue-base'

const MAX_QUEUES = 4096

type Memory = Buffer | Place
type Direction = `cnrtMemcpy${'HostToDev' | 'DevToHost' | 'DevToDev' | 'PeerToPeer' | 'NoDirection'}`
/** Null is the default queue of the current device. */
type AnyQueue = Queue | null

const failure = (code: string, reason: string): InputError => new InputError(`cnrtError${code}: ${reason}`)

/** CNRT's names for one host thread. A call returns what CNRT would write to its first argument, and a failure ends the run. */
export class Runtime {
  private device = 0
  private created = 0
  private readonly live = new Set<Queue | Event | Graph>()
  private readonly queues = new Set<Queue>()
  private globalCapture: Queue | undefined = undefined

  constructor(
    private readonly host: Host,
    private readonly devices: number,
  ) {}

  cnrtGetDeviceCount(): number {
    return this.devices
  }

  cnrtGetDevice(): number {
    return this.device
  }

  cnrtSetDevice(device: number): void {
    if (!Number.isInteger(device) || device < 0 || device >= this.devices)
      throw failure('DeviceInvalid', `there are ${this.devices} devices, and no device ${device}.`)
    this.device = device
  }

  /** The name is for the timeline. */
  cnrtQueueCreate(name?: string): Queue {
    return this.cnrtQueueCreateWithPriority(0, name)
  }

  cnrtQueueCreateWithPriority(priority: number, name = 'queue'): Queue {
    if (this.live.size >= MAX_QUEUES && this.live.intersection(this.queues).size >= MAX_QUEUES)
      throw failure('Queue', `at most ${MAX_QUEUES} queues can exist at once.`)
    const queue = this.host.queue(`${name} ${++this.created}`, { rank: this.device, priority })
    this.queues.add(queue)
    return this.keep(queue)
  }

  /** Its work still runs. */
  cnrtQueueDestroy(queue: Queue): void {
    this.live.delete(this.handle(queue))
  }

  cnrtQueueSync(queue: AnyQueue): void {
    this.hold('cnrtQueueSync', this.queueOf(queue))
  }

  cnrtSyncDevice(): void {
    this.hold(
      'cnrtSyncDevice',
      this.queueOf(null),
      ...[...this.queues].filter(({ rank }) => rank === this.device),
    )
  }

  /** The kernel's file gives its task type and dimensions, which can follow `options.params`. */
  cnrtInvokeKernel(kernel: Kernel, options: LaunchOptions, queue: AnyQueue): void {
    this.queueOf(queue).launch(kernel, options)
  }

  /** A host function that holds its queue for so long. */
  cnrtInvokeHostFunc(queue: AnyQueue, name: string, ns: number): void {
    this.queueOf(queue).work(name, ns)
  }

  cnrtMemcpyAsync(
    dst: Memory,
    src: Memory,
    bytes: number,
    queue: AnyQueue,
    direction: Direction = 'cnrtMemcpyNoDirection',
  ): void {
    const target = this.queueOf(queue)
    const [to, from] = [dst, src].map((memory) => this.placeOf(memory, target.rank, bytes))
    const [source, destination] = [from, to].map(({ allocation }) =>
      allocation.side === 'rank' ? 'Dev' : 'Host',
    )
    const isPeer = source === destination && from.rank !== to.rank
    const actual = `cnrtMemcpy${isPeer ? 'PeerToPeer' : `${source}To${destination}`}`
    if (direction !== 'cnrtMemcpyNoDirection' && direction !== actual)
      throw failure('MemcpyDirectionInvalid', `these buffers need ${actual}, not ${direction}.`)
    target.copy(from, to)
  }

  cnrtMemcpy(dst: Memory, src: Memory, bytes: number, direction?: Direction): void {
    this.blocking('cnrtMemcpy', (queue) => this.cnrtMemcpyAsync(dst, src, bytes, queue, direction))
  }

  cnrtMemcpyPeerAsync(
    dst: Buffer,
    dstDevice: number,
    src: Buffer,
    srcDevice: number,
    bytes: number,
    queue: AnyQueue,
  ): void {
    this.cnrtMemcpyAsync(dst.on(dstDevice), src.on(srcDevice), bytes, queue)
  }

  cnrtMemcpyPeer(dst: Buffer, dstDevice: number, src: Buffer, srcDevice: number, bytes: number): void {
    this.blocking('cnrtMemcpyPeer', (queue) =>
      this.cnrtMemcpyPeerAsync(dst, dstDevice, src, srcDevice, bytes, queue),
    )
  }

  /** `value` is that of each element, not of each byte. */
  cnrtMemsetAsync(dst: Memory, value: number, bytes: number, queue: AnyQueue): void {
    const target = this.queueOf(queue)
    target.fill(this.placeOf(dst, target.rank, bytes), value)
  }

  cnrtMemset(dst: Memory, value: number, bytes: number): void {
    this.blocking('cnrtMemset', (queue) => this.cnrtMemsetAsync(dst, value, bytes, queue))
  }

  cnrtNotifierCreate(name = 'notifier'): Event {
    return this.keep(this.host.event(name))
  }

  cnrtNotifierDestroy(notifier: Event): void {
    this.live.delete(this.handle(notifier))
  }

  cnrtPlaceNotifier(notifier: Event, queue: AnyQueue): void {
    this.queueOf(queue).record(this.handle(notifier))
  }

  cnrtQueueWaitNotifier(notifier: Event, queue: AnyQueue): void {
    this.queueOf(queue).wait(this.handle(notifier))
  }

  cnrtWaitNotifier(notifier: Event): void {
    this.hold('cnrtWaitNotifier', this.handle(notifier))
  }

  /** The time is not known while the host's code runs, so it goes into the run's summary under this name. */
  cnrtNotifierDuration(start: Event, end: Event, name = 'duration'): void {
    if (!this.handle(start).operation || !this.handle(end).operation)
      throw failure('CndrvFuncCall', 'both notifiers must have been placed, outside any capture.')
    this.host.time(name, start, end)
  }

  cnrtQueueBeginCapture(
    queue: Queue,
    mode: `cnrtQueueCaptureMode${'Global' | 'Relaxed'}` = 'cnrtQueueCaptureModeGlobal',
  ): void {
    if (!queue) throw failure('QueueCaptureUnsupported', 'the default queue cannot be captured.')
    if (!/^cnrtQueueCaptureMode(Global|Relaxed)$/.test(mode))
      throw failure('NotSupport', `there is no capture in ${mode}.`)
    this.handle(queue).beginCapture('task topo')
    if (mode === 'cnrtQueueCaptureModeGlobal') this.globalCapture = queue
  }

  cnrtQueueEndCapture(queue: Queue): Graph {
    if (!this.handle(queue).isCapturing) throw failure('IllegalState', 'this queue is not being captured.')
    if (queue === this.globalCapture) this.globalCapture = undefined
    return this.keep(queue.endCapture())
  }

  /** Each entity follows only its own previous run. */
  cnrtTaskTopoInstantiate(topo: Graph): Graph {
    const entity = new Graph(this.handle(topo).name, topo.origin)
    for (const node of topo.nodes) entity.nodes.push(node)
    return this.keep(entity)
  }

  cnrtTaskTopoEntityInvoke(entity: Graph, queue: AnyQueue): void {
    this.queueOf(queue).replay(this.handle(entity))
  }

  private keep<Handle extends Queue | Event | Graph>(handle: Handle): Handle {
    this.live.add(handle)
    return handle
  }

  private handle<Handle extends Queue | Event | Graph>(handle: Handle): Handle {
    if (this.live.has(handle)) return handle
    throw failure('InvalidResourceHandle', 'this handle was never created, or has been destroyed.')
  }

  private queueOf(queue: AnyQueue): Queue {
    return queue ? this.handle(queue) : this.host.queue('default queue', { rank: this.device })
  }

  private hold(call: string, ...targets: (Queue | Event)[]): void {
    if (this.globalCapture)
      throw failure('QueueCaptureUnsupported', `${call} is not allowed during a global capture.`)
    this.host.synchronize(...targets)
  }

  private blocking(call: string, enqueue: (queue: Queue) => void): void {
    const queue = this.keep(this.host.queue('blocking calls', { rank: this.device }))
    enqueue(queue)
    this.hold(call, queue)
  }

  private placeOf(memory: Memory, device: number, bytes: number): Place {
    if (!memory?.allocation) throw failure('ArgsInvalid', "a pointer is one of the job's buffers.")
    const { side, dtype, name } = memory.allocation
    const place = memory instanceof Buffer ? memory.on(side === 'rank' ? device : this.host.rank) : memory
    if (wholeNumber(bytes, 'The size') > bytesOf(place) || bytes % DTYPE_BYTES[dtype] !== 0)
      throw failure(
        'ArgsInvalid',
        `${bytes} bytes are not whole elements within the ${bytesOf(place)} of ${name}.`,
      )
    return { ...place, length: bytes / DTYPE_BYTES[dtype] }
  }
}
