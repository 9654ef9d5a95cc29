import type { Lanes, Tensor, Value, Wave } from 'pipescope/maca'
import type { Tiling } from './gemm-tiling'

/** The row and the column, in a band of a wave's tile, at which a lane's elements start. */
type PlaceOf = (lane: number) => [row: number, column: number]

/** Writes a wave's sums to C from `top` and `left` on, one band of a fragment's rows at a time. */
export function writeResults(
  k: Wave,
  tiling: Tiling,
  sums: Value,
  scratch: Tensor,
  c: Tensor,
  top: number,
  left: number,
): void {
  const { m, pitchN, outType, outChunk, waveM, waveN, side, groups, stagesOutput } = tiling
  const results = sums.dtype === outType ? sums : k.cast(sums, outType)
  const sumsPerTile = side / groups
  const piece = Math.min(sumsPerTile, outChunk)
  const rowChunks = waveN / outChunk
  const stage = scratch.as(outType).at(k.waveIdx * side * waveN)

  const asComputed = Array.from({ length: waveN / groups / piece }, (_, at): PlaceOf => {
    const first = Math.floor((at * piece) / sumsPerTile) * side + ((at * piece) % sumsPerTile)
    return (lane) => [lane % side, first + Math.floor(lane / side) * sumsPerTile]
  })
  const inRows = Array.from(
    { length: Math.ceil((side * rowChunks) / k.waveSize) },
    (_, at): PlaceOf =>
      (lane) => [Math.floor((at * k.waveSize + lane) / rowChunks), (lane % rowChunks) * outChunk],
  )
  const inStage = (placeOf: PlaceOf): Lanes =>
    k.lanes((lane) => {
      const [row, column] = placeOf(lane)
      const chunk = Math.floor(column / outChunk) ^ (row % rowChunks)
      return row < side ? row * waveN + chunk * outChunk + (column % outChunk) : undefined
    })
  const inC = (rows: number): Lanes[] =>
    (stagesOutput ? inRows : asComputed).map((placeOf) =>
      k.lanes((lane) => {
        const [row, column] = placeOf(lane)
        return row < rows && left + column < pitchN ? row * pitchN + column : undefined
      }),
    )

  const [puts, takes] = stagesOutput ? [asComputed.map(inStage), inRows.map(inStage)] : [[], []]
  const wholeBand = inC(side)
  for (let row = top, element = 0; row < Math.min(m, top + waveM); row += side) {
    const band = c.at(row * pitchN + left)
    const places = m - row < side ? inC(m - row) : wholeBand
    for (let at = 0; at < asComputed.length; at++, element += piece) {
      const value = k.slice(results, element, piece)
      if (stagesOutput) k.store(stage, puts[at], value)
      else k.store(band, places[at], value)
    }
    for (let at = 0; at < takes.length; at++) k.store(band, places[at], k.load(stage, takes[at], outChunk))
  }
}
