import type { RunSection } from '../run-text'

const describeHazards: RunSection = ({ hazards = [], hazardCoverage }) => {
  if (hazards.length > 0)
    return hazards.map(({ kind, count, message }) => `HAZARD ${kind} (${count}x): ${message}`).join('\n')
  return (
    hazardCoverage &&
    (hazardCoverage === 'whole' ? 'No hazards.' : 'No races in the part of this run that was searched.')
  )
}

export default describeHazards
