import type { Chip } from '../../chips/schema'

type Cores = Record<string, number>

/** The cores of one rank. Kernels run side by side while there are enough; the others wait by priority, then in turn. */
export class CorePool {
  private readonly used: Cores = {}
  private readonly waiting: { cores: Cores; priority: number; start(): void }[] = []

  constructor(private readonly chip: Chip) {}

  request(cores: Cores, priority: number, start: () => void): void {
    const at = this.waiting.findLastIndex((other) => other.priority <= priority) + 1
    this.waiting.splice(at, 0, { cores, priority, start })
    this.admit()
  }

  release(cores: Cores): void {
    this.take(cores, -1)
    this.admit()
  }

  private take(cores: Cores, sign: number): void {
    for (const [kind, count] of Object.entries(cores)) this.used[kind] = (this.used[kind] ?? 0) + sign * count
  }

  private admit(): void {
    const fits = ([kind, count]: [string, number]): boolean =>
      !this.used[kind] || this.used[kind] + count <= (this.chip.cores[kind]?.count ?? 0)
    while (this.waiting.length > 0 && Object.entries(this.waiting[0].cores).every(fits)) {
      const { cores, start } = this.waiting.shift()!
      this.take(cores, 1)
      start()
    }
  }
}
