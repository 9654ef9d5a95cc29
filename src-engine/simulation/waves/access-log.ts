import type { Accesses, AccessLine, AccessPattern } from '../../program/waves/accesses'
import type { Footprint } from '../../program/waves/footprint'
import type { Access, WaveProgram, WaveWork } from '../../program/waves/program'
import type { Site } from '../../run/steps'

/** Lanes that scatter differently every time would otherwise fill the store. */
const MAX_PATTERNS = 4096

interface Tally {
  line: AccessLine
  leastUse: number
  patternIds: Map<Footprint, number>
}

const patternOf = ({ memory, isWrite, footprint, space }: Access): AccessPattern => ({
  memory,
  isWrite,
  footprint,
  tensor: space.name,
})

/** Keeps the lanes of the first `maxOrdinal` instructions, and the totals of all. */
export class AccessLog {
  private readonly tallies = new Map<Site, Tally[]>()
  private readonly patterns: AccessPattern[] = []
  private readonly pattern: Uint16Array
  private readonly baseAddress: Float64Array
  private length = 0

  constructor(
    private readonly program: WaveProgram,
    maxOrdinal: number,
  ) {
    this.pattern = new Uint16Array(maxOrdinal)
    this.baseAddress = new Float64Array(maxOrdinal)
  }

  add(work: WaveWork, site: Site, ordinal: number, weight: number, busyNs: number): void {
    const access = work.access!
    const { footprint, baseAddress } = access
    const tally = this.tallyOf(site, work.name, access)
    const { line, patternIds } = tally
    const servedBytes = this.servedBytes(access)
    const times = access.times * weight
    line.instructions += times
    line.busyNs += busyNs * weight
    line.penaltyNs += work.penaltyNs * weight
    line.usefulBytes += footprint.usefulBytes * times
    line.servedBytes += servedBytes * times
    line.ways = Math.max(line.ways, footprint.ways)
    if (access.isWrite) line.partialSectors += footprint.partialSectors * times
    if (footprint.usefulBytes / servedBytes < tally.leastUse) {
      tally.leastUse = footprint.usefulBytes / servedBytes
      line.worst = { ...patternOf(access), baseAddress }
    }
    if (ordinal >= this.pattern.length) return
    let id = patternIds.get(footprint)
    if (id === undefined && this.patterns.length < MAX_PATTERNS)
      patternIds.set(footprint, (id = this.patterns.push(patternOf(access))))
    this.pattern[ordinal] = id ?? 0
    this.baseAddress[ordinal] = baseAddress
    this.length = ordinal + 1
  }

  finish(): Accesses {
    const lines = [...this.tallies.values()].flat().map(({ line }) => line)
    return {
      lines: lines.sort((a, b) => a.site - b.site),
      patterns: this.patterns,
      pattern: this.pattern.slice(0, this.length),
      baseAddress: this.baseAddress.slice(0, this.length),
    }
  }

  private servedBytes({ memory, isWrite, footprint }: Access): number {
    const { banks, bankBytes, eccBytes, lineBytes } = this.program.figures
    if (memory === 'shared') return footprint.bankCycles * banks * bankBytes
    return isWrite ? footprint.sectors * eccBytes : footprint.lines * lineBytes
  }

  private tallyOf(site: Site, name: string, access: Access): Tally {
    let ofSite = this.tallies.get(site)
    if (!ofSite) this.tallies.set(site, (ofSite = []))
    for (const tally of ofSite)
      if (tally.line.name === name && tally.line.worst.tensor === access.space.name) return tally
    const totals = {
      instructions: 0,
      busyNs: 0,
      penaltyNs: 0,
      usefulBytes: 0,
      servedBytes: 0,
      partialSectors: 0,
      ways: 0,
    }
    const worst = { ...patternOf(access), baseAddress: access.baseAddress }
    const tally = { line: { site, name, ...totals, worst }, leastUse: Infinity, patternIds: new Map() }
    ofSite.push(tally)
    return tally
  }
}
