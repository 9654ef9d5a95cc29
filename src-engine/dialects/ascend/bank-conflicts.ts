import type { Banks } from '../../chips/schema'
import type { VectorOperand } from './vector-operand'

/** Works out how many cycles the banks of UB need for one repeat. A bank group serves one block a cycle. */
export class BankModel {
  private readonly blocksInGroup: Uint8Array
  /** By group, a bit for each of its banks that is read. */
  private readonly banksRead: Int32Array

  constructor(
    private readonly banks: Banks,
    private readonly readWriteCycles: number,
  ) {
    this.blocksInGroup = new Uint8Array(banks.groups)
    this.banksRead = new Int32Array(banks.groups)
  }

  /** Judged at one repeat, since all operands move on together. */
  cyclesAt(
    repeat: number,
    dst: VectorOperand | undefined,
    src0: VectorOperand | undefined,
    src1: VectorOperand | undefined,
  ): number {
    const { blocksInGroup, banksRead } = this
    for (let group = 0; group < blocksInGroup.length; group++) blocksInGroup[group] = banksRead[group] = 0
    let cycles = src0 ? this.occupy(src0, repeat, false, 1) : 1
    const hasSecondSource = src1 !== undefined && src1.tensor.address !== src0?.tensor.address
    if (hasSecondSource) cycles = Math.max(cycles, this.occupy(src1, repeat, false, 1))
    if (!dst) return cycles
    for (let group = 0; group < blocksInGroup.length; group++) blocksInGroup[group] = 0
    return Math.max(cycles, this.occupy(dst, repeat, true, hasSecondSource ? this.readWriteCycles : 1))
  }

  private occupy(operand: VectorOperand, repeat: number, isWrite: boolean, sharedBankCycles: number): number {
    const { groups, blockBytes, spanBytes } = this.banks
    const { blockStrideBytes } = operand
    let address = operand.tensor.address + repeat * operand.repeatStrideBytes
    let cycles = 1
    // A stride of 0 reads one block and hands it to every lane.
    for (
      let blocks = blockStrideBytes === 0 ? 1 : operand.blocks;
      blocks > 0;
      blocks--, address += blockStrideBytes
    ) {
      const group = ((address / blockBytes) | 0) % groups
      const bank = 1 << ((address / spanBytes) | 0)
      cycles = Math.max(cycles, ++this.blocksInGroup[group])
      if (!isWrite) this.banksRead[group] |= bank
      else if (this.banksRead[group] & bank) cycles = Math.max(cycles, sharedBankCycles)
    }
    return cycles
  }
}
