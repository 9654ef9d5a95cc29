import { percent } from '@engine/analysis/wording'
import type { RunSection } from '../run-text'
import { sections, table } from '../text'

const describeGrid: RunSection = ({ grid }) =>
  grid &&
  sections(
    `${grid.blocks} blocks of ${grid.resources.threads} threads on ${grid.processors} processors. Occupancy ${percent(grid.occupancy.share)}, limited by ${grid.occupancy.limitedBy.join(' and ')}.`,
    table(
      ['bound', 'us', ''],
      grid.bounds.map(({ name, us }, nth) => [name, us, nth === 0 ? 'the prediction' : '']),
    ),
  )

export default describeGrid
