export type NumberArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array

/** A typed array that grows as values are appended. */
export class Column<T extends NumberArray> {
  values: T
  length = 0

  constructor(private readonly ArrayType: new (length: number) => T) {
    this.values = new ArrayType(256)
  }

  push(value: number): void {
    if (this.length === this.values.length) this.grow()
    this.values[this.length++] = value
  }

  /** The values so far, without a copy. */
  view(): T {
    return this.values.subarray(0, this.length) as T
  }

  /** A copy in which position i holds the value that was appended as number `order[i]`. */
  gather(order: Uint32Array): T {
    const { values } = this
    const gathered = new this.ArrayType(order.length)
    for (let i = 0; i < order.length; i++) gathered[i] = values[order[i]]
    return gathered
  }

  private grow(): void {
    const grown = new this.ArrayType(this.length * 2)
    grown.set(this.values)
    this.values = grown
  }
}

export type StringId = number

export class StringTable {
  readonly strings: string[] = []
  private readonly ids = new Map<string, StringId>()

  intern(text: string): StringId {
    let id = this.ids.get(text)
    if (id === undefined) this.ids.set(text, (id = this.strings.push(text) - 1))
    return id
  }
}

/** The first index in [low, high) of a sorted array whose value is at least `value`. */
export function lowerBound(sorted: ArrayLike<number>, value: number, low = 0, high = sorted.length): number {
  while (low < high) {
    const middle = (low + high) >>> 1
    if (sorted[middle] < value) low = middle + 1
    else high = middle
  }
  return low
}

/** The first index in [low, high) of a sorted array whose value is above `value`. */
export function upperBound(sorted: ArrayLike<number>, value: number, low = 0, high = sorted.length): number {
  while (low < high) {
    const middle = (low + high) >>> 1
    if (sorted[middle] <= value) low = middle + 1
    else high = middle
  }
  return low
}

/** Stable counting sort: the indices of `keys` grouped by key, and where each key's group starts. */
export function groupByKey(keys: Uint32Array, keyCount: number): { order: Uint32Array; starts: Uint32Array } {
  const starts = new Uint32Array(keyCount + 1)
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 1]++
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key]
  const next = starts.slice()
  const order = new Uint32Array(keys.length)
  for (let i = 0; i < keys.length; i++) order[next[keys[i]]++] = i
  return { order, starts }
}
