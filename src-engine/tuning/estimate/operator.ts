import { sum } from '../../arithmetic'
import { InputError } from '../../errors'
import { DTYPE_BYTES } from '../../program/dtypes'
import { TaskNumber, taskText, type Tasks } from '../../run/tasks'

export interface Operand {
  /** Empty for a scalar, and for an optional input that was left out. */
  shape: number[]
  /** A dialect's name for it, or `int64`, `fp64` or `bool`. Empty if the source does not say. */
  dtype: string
  format: string
}

/** All that a model may know of a task. It holds no time and no counter. */
export interface Operator {
  type: string
  inputs: Operand[]
  outputs: Operand[]
  /** FP32 is multiplied at reduced precision. Undefined if the source does not say. */
  hf32?: boolean
}

const DTYPE_ALIASES: Record<string, string> = {
  float: 'fp32',
  float32: 'fp32',
  float16: 'fp16',
  half: 'fp16',
  bfloat16: 'bf16',
  double: 'fp64',
  float64: 'fp64',
  uint64: 'int64',
  undefined: '',
  'n/a': '',
}
const BYTES: Record<string, number> = { ...DTYPE_BYTES, bool: 1, int64: 8, fp64: 8 }

export const product = (sizes: number[]): number => sizes.reduce((total, size) => total * size, 1)
export const elementsOf = ({ shape }: Operand): number => product(shape)
export const elementBytesOf = ({ dtype }: Operand): number =>
  Object.hasOwn(BYTES, dtype) ? BYTES[dtype] : NaN
export const bytesOf = (operand: Operand): number => elementsOf(operand) * elementBytesOf(operand)

/** A list of tensors as one. */
export const joined = (list: Operand[]): Operand => ({ ...list[0], shape: [sum(list.map(elementsOf))] })

function dtypeOf(text = ''): string {
  const name = text
    .trim()
    .toLowerCase()
    .replace(/^(dt_|number_type_|torch\.)/, '')
  return Object.hasOwn(DTYPE_ALIASES, name) ? DTYPE_ALIASES[name] : name
}

function formatOf(text = ''): string {
  const name = text
    .trim()
    .toUpperCase()
    .replace(/^FORMAT_|:.*$/g, '')
  return ['', 'N/A', 'NULL', 'NCL', 'DEFAULTFORMAT'].includes(name) ? 'ND' : name
}

const shapeOf = (text = ''): number[] => (text.trim() === '' ? [] : text.split(',').map(Number))

/** From a profiler's three lists, in which `;` separates tensors. */
export function operandsOf(shapes: string, dtypes: string, formats: string): Operand[] {
  const lists = [shapes, dtypes, formats].map((list) => list.replaceAll('"', '').replace(/^N\/A$/, ''))
  if (lists[0] === '' && dtypeOf(lists[1]) === '') return []
  const [shapeList, dtypeList, formatList] = lists.map((list) => list.split(';'))
  return shapeList.map((shape, at) => ({
    shape: shapeOf(shape),
    dtype: dtypeOf(dtypeList[at]),
    format: formatOf(formatList[at]),
  }))
}

export function operatorOf(tasks: Tasks, task: number): Operator {
  const operands = (side: 'input' | 'output'): Operand[] =>
    operandsOf(
      taskText(tasks, `${side}Shapes`, task),
      taskText(tasks, `${side}Dtypes`, task),
      taskText(tasks, `${side}Formats`, task),
    )
  const hf32 = tasks.numbers[TaskNumber.hf32]?.[task]
  return {
    type: taskText(tasks, 'type', task),
    inputs: operands('input'),
    outputs: operands('output'),
    hf32: hf32 === 1 ? true : hf32 === 0 ? false : undefined,
  }
}

/** Such as `MatMul fp16[32,64] fp16[4,8,16,16]FRACTAL_NZ > fp16[32,128]`, with `hf32` after the type where it holds. */
export function operatorText({ type, inputs, outputs, hf32 }: Operator): string {
  const text = ({ shape, dtype, format }: Operand): string =>
    `${dtype}[${shape}]${format === 'ND' ? '' : format}`
  const words = [type || 'unnamed', ...(hf32 ? ['hf32'] : []), ...inputs.map(text), '>', ...outputs.map(text)]
  return words.map((word) => word.replaceAll(/\s/g, '_')).join(' ')
}

/** Reads what `operatorText` writes. */
export function parseOperator(text: string): Operator {
  const [type, ...words] = text.trim().split(/\s+/)
  const operator: Operator = { type, inputs: [], outputs: [], hf32: words[0] === 'hf32' }
  let side = operator.inputs
  for (const word of words.slice(operator.hf32 ? 1 : 0)) {
    const match = /^([^[]*)\[(.*)\](.*)$/.exec(word)
    if (word === '>') side = operator.outputs
    else if (match)
      side.push({ shape: shapeOf(match[2]), dtype: dtypeOf(match[1]), format: formatOf(match[3]) })
    else
      throw new InputError(`Cannot read "${word}" in the operator "${text}". Write a tensor as fp16[32,64].`)
  }
  return operator
}
