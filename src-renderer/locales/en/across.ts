export default {
  title: 'Across chips',
  operator: 'Operator',
  dtype: 'Type',
  simulate: 'Simulate',
  chartHint: 'Longer is faster. A hatched bar has no measurements behind it.',
  table: 'Every chip',
  tableHint:
    'A chip that lacks the type uses the one shown. Results left in a cache can beat the roofline. Click a row to open it.',
  chip: 'Chip',
  kernel: 'Kernel',
  simulated: 'Simulated',
  roofline: 'Roofline',
  operations: 'Compute',
  bytes: 'Traffic',
  trust: 'Trust',
  empty: 'Nothing is simulated yet',
  emptyHint: 'Choose an operator and its size, then Simulate.',
}
