import { defineKernel, INDEXED_ADDRESSES, int, REGISTER_BYTES } from 'pipescope/tilecore'

const PER_REGISTER = REGISTER_BYTES / 2
const PER_PART = PER_REGISTER / INDEXED_ADDRESSES
const BATCHES = INDEXED_ADDRESSES
const REGISTERS = 32

export default defineKernel({
  description:
    'Scatters the K vectors of 32 batches, 32 bytes of each per register, to a buffer for each batch.',
  chips: ['tilecore'],
  variants: {
    aligned: 'The buffers lie a whole number of KiB apart, so all addresses of a store meet on one port.',
    offset: 'An extra offset per batch spreads the addresses over the ports.',
  },
  defaultVariant: 'offset',
  params: {
    length: int(16384, { multipleOf: PER_REGISTER, description: 'FP16 elements of each batch.' }),
    offsetBytes: int(({ variant }) => (variant === 'offset' ? 64 : 0), {
      min: 0,
      multipleOf: 32,
      tune: [0, 32, 64, 128, 256, 512],
    }),
  },
  checkParams: { length: 1024 },

  build({ params: { length, offsetBytes }, gm }) {
    const pitch = length + offsetBytes / 2
    const keys = gm.input('keys', 'fp16', BATCHES * length)
    const buffers = gm.output('buffers', 'fp16', BATCHES * pitch, { fill: () => 0 })
    const offsets = Array.from({ length: BATCHES }, (_, batch) => batch * pitch)
    return {
      reference: (inputs) => ({
        buffers: inputs.buffers.map((_, at) => {
          const [batch, index] = [Math.floor(at / pitch), at % pitch]
          const from = Math.floor(index / PER_PART) * PER_REGISTER + batch * PER_PART + (index % PER_PART)
          return index < length ? inputs.keys[from] : 0
        }),
      }),
      main(k) {
        const held = k.registers(REGISTERS)
        for (const turn of k.range(length / PER_PART / REGISTERS)) {
          const from = turn * REGISTERS
          for (let i = 0; i < REGISTERS; i++) k.load(held.at(i), keys.at((from + i) * PER_REGISTER))
          for (let i = 0; i < REGISTERS; i++)
            k.storeIndexed(buffers.at((from + i) * PER_PART), held.at(i), offsets)
        }
      },
    }
  },
})
