import { fileSection, readBytes, type InputFile } from '../input'

const HEADER_BYTES = 12
const SOURCE_PATH_BYTES = 4096
const MARK = 0x5a

export const BlockType = {
  source: 1,
  timeline: 2,
  basicInfo: 5,
  memoryMap: 8,
  memoryTables: 9,
  coreLoad: 12,
} as const

export interface Block {
  type: number
  payload: InputFile
}

function blockAt(file: InputFile, position: number): (Block & { end: number }) | undefined {
  const header = readBytes(file, position, HEADER_BYTES)
  if (header.length < HEADER_BYTES) return undefined
  const length = Number(new DataView(header.buffer).getBigUint64(0, true))
  const [type, padding, version, reserved] = header.subarray(8)
  const start = position + HEADER_BYTES + (type === BlockType.source ? SOURCE_PATH_BYTES : 0)
  const isMarked = reserved === MARK || version === MARK
  if ((position === 0 && !isMarked) || padding > Math.min(3, length) || start + length > file.sizeBytes)
    return undefined
  return { type, payload: fileSection(file, start, length - padding), end: start + length }
}

/** visualize_data.bin has no magic number, so a whole first block has to stand for one. */
export const startsWithBlock = (file: InputFile): boolean => blockAt(file, 0) !== undefined

/** The whole blocks of visualize_data.bin, and whether they fill it. */
export function readBlocks(file: InputFile): { blocks: Block[]; isWhole: boolean } {
  const blocks: Block[] = []
  let position = 0
  for (let block = blockAt(file, 0); block; block = blockAt(file, (position = block.end))) {
    if (block.payload.sizeBytes === 0 && block.type === 0) break
    blocks.push(block)
  }
  return { blocks, isWhole: position === file.sizeBytes }
}
