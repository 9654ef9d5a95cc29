export default {
  title: 'Component roofline',
  intensity: 'Operations per byte',
  point: '{run}\n{pair}\n{rate} at {intensity} op/B\n{share} of its roof',
  noPoints: 'There is no point to draw: a point needs the operations of one pipe and the bytes of another.',
  verdicts: {
    'compute-bound': 'Compute Bound',
    'mte-bound': 'MTE Bound',
    'insufficient-parallelism': 'Insufficient Parallelism',
    'inefficient-compute': 'Inefficient Compute',
    'inefficient-mte': 'Inefficient MTE',
    communication: 'Communication',
    unknown: 'No verdict',
  },
}
