import type { RunSection } from '../run-text'
import { sections, table } from '../text'

const describeFabric: RunSection = ({ fabric, durationUs }) =>
  fabric &&
  sections(
    fabric.collectives.length > 0 &&
      table(
        ['collective', 'calls', 'ranks', 'flows', 'simulated us', 'closed form us'],
        fabric.collectives.map((one) => [
          one.name,
          one.calls,
          one.ranks,
          one.flows,
          one.simulatedUs,
          one.predictedUs,
        ]),
      ),
    fabric.busiest.length > 0 &&
      table(
        ['busiest of its type', 'type', 'busy us', '% of the run', 'bytes', 'duplicate bytes', ''],
        fabric.busiest.map(({ name, type, busyUs, bytes, duplicateBytes }, nth) => [
          name,
          type,
          busyUs,
          Math.round((100 * busyUs) / durationUs),
          bytes,
          duplicateBytes,
          nth === 0 ? 'the bottleneck' : '',
        ]),
      ),
    fabric.timers.length > 0 &&
      table(
        ['timer', 'us'],
        fabric.timers.map(({ name, us }) => [name, us]),
      ),
  )

export default describeFabric
