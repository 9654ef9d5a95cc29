import { sum } from '../../arithmetic'
import { settingOf, type ProfileRequest } from '../../profiling/profile'
import type { ProgressListener } from '../../profiling/experiment'
import { RequestTimer } from '../accuracy/request-timer'
import type { Catalog } from '../accuracy/time-request'
import { trustOf, type Trust } from '../accuracy/trust'
import { operatorText, type Operand, type Operator } from './operator'
import { schedule } from './schedule'

export interface CommonOperator {
  operator: 'add' | 'matmul'
  dtype: string
  /** An add has `n` elements. */
  m?: number
  n?: number
  k?: number
}

export interface ChipRow {
  chip: string
  name: string
  family: string
  /** `profile` opens it as a run. */
  request?: ProfileRequest
  /** Of the kernel's first input. A chip that lacks the type asked for takes the one it would use instead. */
  dtype?: string
  simulatedUs?: number
  predictedUs?: number
  rooflineUs?: number
  /** The operator's own additions and multiplications, and one pass over the kernel's tensors. */
  operationsPerSecond?: number
  bytesPerSecond?: number
  trust?: Trust
  /** Why there is no time. */
  reason?: string
}

const DEFAULT_ELEMENTS = 1 << 24
const DEFAULT_SIDE = 2048

function operatorOf({ operator, dtype, ...sizes }: CommonOperator): [Operator, operations: number] {
  const tensor = (...shape: number[]): Operand => ({ shape, dtype, format: 'ND' })
  if (operator === 'add') {
    const { n = DEFAULT_ELEMENTS } = sizes
    return [{ type: 'Add', inputs: [tensor(n), tensor(n)], outputs: [tensor(n)] }, n]
  }
  const { m = DEFAULT_SIDE, n = DEFAULT_SIDE, k = DEFAULT_SIDE } = sizes
  const result = { ...tensor(m, n), dtype: dtype === 'int8' ? 'int32' : dtype }
  return [{ type: 'MatMul', inputs: [tensor(m, k), tensor(k, n)], outputs: [result] }, 2 * m * n * k]
}

/** One operator on each chip, by the models of `estimate` and from a cold cache. The fastest comes first. */
export function acrossChips(
  asked: CommonOperator,
  chipNames: string[],
  catalog: Catalog,
  onProgress?: ProgressListener,
): { operator: string; rows: ChipRow[] } {
  const [operator, operations] = operatorOf(asked)
  const rows = chipNames.map((chipName, at): ChipRow => {
    const chip = catalog.chip(chipName)
    const report = (): void => onProgress?.(`Simulating ${chip.id}`, at / chipNames.length)
    const identity = { chip: chip.id, name: chip.name ?? chip.id, family: chip.family }
    const [{ request: planned, reason }] = schedule([{ operator }], chip, 'cold', catalog, report)
    if (!planned) return { ...identity, reason }
    const { timing, refusal } = new RequestTimer(catalog, { predict: true, onProgress: report }).time(
      planned,
      chip,
    )
    if (!timing) return { ...identity, reason: refusal }
    const loaded = catalog.kernel(planned.kernel)
    const { tensors } = loaded.kernel.compile(settingOf(loaded, chip, planned))
    const bytes = sum(tensors.filter(({ role }) => role !== 'workspace').map(({ space }) => space.bytes))
    const { simulatedUs, predictedUs, rooflineUs } = timing
    return {
      ...identity,
      request: { ...planned, chip: chipName, name: `${operatorText(operator)} on ${chip.id}` },
      dtype: tensors[0].dtype,
      simulatedUs,
      predictedUs,
      rooflineUs,
      operationsPerSecond: (operations / simulatedUs) * 1e6,
      bytesPerSecond: (bytes / simulatedUs) * 1e6,
      trust: trustOf(chip, [planned.kernel]),
    }
  })
  const timeOf = ({ simulatedUs }: ChipRow): number => simulatedUs ?? Number.MAX_VALUE
  return { operator: operatorText(operator), rows: rows.sort((a, b) => timeOf(a) - timeOf(b)) }
}
