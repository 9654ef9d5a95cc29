/** The second-order effects that are switched on. */
export type Effects = ReadonlySet<string>

/** Effects and what they mean, in the order in which the gap to the prediction is split. */
export const QUEUED_EFFECTS = {
  queues: "A pipe's queue is finite, and a full one stops dispatch.",
  l2: 'Global memory is reached through a write-back cache.',
  dispatch: 'Handing an instruction to its pipe takes time.',
  'flag-latency': 'A flag or a cross-core signal takes time to arrive.',
  'bank-conflicts': 'Operands that meet in one bank are read in turn.',
  segments: 'A full link is divided anew only between data segments.',
  skew: 'Cores start one after another.',
}
