import { alignDown, BLOCK_BYTES, ceilDiv, defineKernel, int, memoryBytes } from 'pipescope/ascend'

/** Loads that are queued before the store, so that the load never runs dry while the scalar unit is busy. */
const LOADS_AHEAD = 8
const STORED_VALUE = 7

export default defineKernel({
  description:
    "Verrocchio's microbenchmark: a load, and a store that starts some scalar no-ops later, share the bus.",
  chips: [
    'ascend-310',
    'ascend-310p3',
    'ascend-910a',
    'ascend-910b1',
    'ascend-910b2',
    'ascend-910b2c',
    'ascend-910b3',
    'ascend-910b4',
  ],
  params: {
    loadBytes: int(131_072, { min: 0, description: 'Per core' }),
    storeBytes: int(65_536, { min: 0, description: 'Per core' }),
    nops: int(400, { min: 0, description: 'Scalar no-ops before the store' }),
    cores: int(1),
  },
  checkParams: { loadBytes: 300_001, storeBytes: 200_003 },

  build({ chip, params: { loadBytes, storeBytes, nops, cores }, gm }) {
    const source = gm.input('source', 'uint8', loadBytes * cores)
    const target = gm.output('target', 'uint8', storeBytes * cores)
    const chunkBytes = alignDown(memoryBytes(chip, 'UB') / 2, BLOCK_BYTES)
    const loads = ceilDiv(loadBytes, chunkBytes)
    const stores = ceilDiv(storeBytes, chunkBytes)

    // Queues are finite, so a long load is dispatched between the no-ops at the pace at which it drains.
    const { bytesPerCycle, link = '' } = chip.paths['GM>UB']
    const sharedBytesPerCycle = ((chip.links[link]?.bytesPerNs ?? Infinity) * 1000) / chip.clockMHz / cores
    const nopsPerLoad = Math.ceil(chunkBytes / Math.min(bytesPerCycle, sharedBytesPerCycle))
    const early = Math.min(loads, LOADS_AHEAD)
    const paced = Math.min(loads - early, Math.floor(nops / nopsPerLoad))
    const paired = Math.min(loads - early - paced, stores)

    return {
      blockDim: cores,
      reference: () => ({ target: new Uint8Array(storeBytes * cores).fill(STORED_VALUE) }),
      vector(k) {
        const inbox = k.TBuf('UB', 'uint8', chunkBytes)
        const outbox = k.TBuf('UB', 'uint8', chunkBytes)
        k.AssumeFilled(outbox, STORED_VALUE)
        const load = (chunk: number): void => {
          const offset = chunk * chunkBytes
          k.DataCopyPad(
            inbox,
            source.at(k.GetBlockIdx() * loadBytes + offset),
            Math.min(chunkBytes, loadBytes - offset),
          )
        }
        const store = (chunk: number): void => {
          const offset = chunk * chunkBytes
          k.DataCopyPad(
            target.at(k.GetBlockIdx() * storeBytes + offset),
            outbox,
            Math.min(chunkBytes, storeBytes - offset),
          )
        }

        for (const chunk of k.range(early)) load(chunk)
        for (const chunk of k.range(paced)) {
          k.Nop(nopsPerLoad)
          load(early + chunk)
        }
        if (nops > paced * nopsPerLoad) k.Nop(nops - paced * nopsPerLoad)
        for (const chunk of k.range(paired)) {
          store(chunk)
          load(early + paced + chunk)
        }
        for (const chunk of k.range(stores - paired)) store(paired + chunk)
        for (const chunk of k.range(loads - early - paced - paired)) load(early + paced + paired + chunk)
      },
    }
  },
})
