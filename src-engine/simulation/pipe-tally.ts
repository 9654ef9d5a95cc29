import type { Resource, Work } from '../program/instruction'
import { CAUSES } from '../run/steps'
import type { PipeUsage, ResourceUsage } from '../run/usage'

/** One pipe's totals. They count every instruction, whether or not the timeline has room for it. */
export class PipeTally {
  activeNs = 0
  /** By cause code. */
  readonly waitNs = new Float64Array(CAUSES.length)
  private readonly byResource = new Map<Resource, ResourceUsage>()
  private lastResource: Resource | undefined = undefined
  private lastUsage: ResourceUsage | undefined = undefined

  addWork({ resource, amount }: Work, durationNs: number, weight: number): void {
    if (resource !== this.lastResource) {
      this.lastResource = resource
      this.lastUsage = this.byResource.get(resource)
      if (!this.lastUsage)
        this.byResource.set(
          resource,
          (this.lastUsage = { ...resource, amount: 0, activeNs: 0, instructions: 0 }),
        )
    }
    const usage = this.lastUsage!
    usage.amount += amount * weight
    usage.activeNs += durationNs * weight
    usage.instructions += weight
    this.activeNs += durationNs * weight
  }

  usage(): Pick<PipeUsage, 'activeNs' | 'waitNs' | 'resources'> {
    const waits = CAUSES.map((cause, code) => [cause, this.waitNs[code]] as const).filter(
      ([, waitNs]) => waitNs > 0,
    )
    const resources = [...this.byResource.values()].filter(({ amount }) => amount > 0)
    return { activeNs: this.activeNs, waitNs: Object.fromEntries(waits), resources }
  }
}
