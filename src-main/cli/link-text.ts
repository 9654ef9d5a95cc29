import type { LinkComparison } from '@engine/tuning/estimate/communication'
import { table } from './text'

const PRINTED_OPERATORS = 20

/** The operators that moved the most. */
export function describeLinks(links: LinkComparison[]): string | false {
  const largest = links.toSorted((a, b) => b.bytes - a.bytes).slice(0, PRINTED_OPERATORS)
  return (
    links.length > 0 &&
    table(
      [
        'operator',
        'over',
        'bytes',
        'with waits us',
        'in transit us',
        'simulated us',
        'measured GB/s',
        'simulated GB/s',
      ],
      largest.map((one) => [
        one.name,
        one.transports,
        one.bytes,
        one.measuredUs,
        one.transitUs,
        one.modelUs,
        one.measuredGbPerSecond,
        one.modelGbPerSecond,
      ]),
    )
  )
}
