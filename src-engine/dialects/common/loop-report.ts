import type { QueuedProgram } from '../../program/program'
import { SITE_LINE_BITS } from '../../run/steps'

const REHEARSED_INSTRUCTIONS = 20_000
const SPARSE = { ratio: Infinity, minIterations: 8 }

/** Which loops of a program are not pipelined, and why. */
export class LoopReport {
  readonly warnings: string[] = []
  readonly serialLoops = new Map<number, string>()
  private readonly refusals = new Map<number, string>()
  private rehearsed: Map<number, string> | undefined = undefined

  /** `notAsked` is the reason for a loop that the kernel does not ask to have pipelined. */
  constructor(private readonly notAsked: string) {}

  note(site: number, refusal: string | undefined): void {
    if (this.serialLoops.has(site)) return
    this.serialLoops.set(site, refusal ?? this.notAsked)
    if (!refusal) return
    this.refusals.set(site, refusal)
    this.warnings.push(`The loop at line ${site % 2 ** SITE_LINE_BITS} is not pipelined: ${refusal}.`)
  }

  knownRefusal(site: number): string | undefined {
    return this.rehearsed?.get(site)
  }

  /** A compiler decides once for a whole loop, so a sample of the first core runs ahead to find the refusals. */
  rehearsing(open: QueuedProgram['open']): QueuedProgram['open'] {
    return (core, options) => {
      if (!this.rehearsed) {
        const stream = open(0, { sampling: SPARSE, onBatch: options.onBatch })
        for (let left = REHEARSED_INSTRUCTIONS; left > 0 && stream.next(); left--);
        this.rehearsed = new Map(this.refusals)
      }
      return open(core, options)
    }
  }
}
