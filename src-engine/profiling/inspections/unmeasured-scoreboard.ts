import { isScoreboarded } from '../../program/scoreboard/program'
import type { Inspection } from '../profile'

const CHECKED = 'checked against a published cycle model, not against silicon'

/** That model's results are cycle counts of small cases and thresholds, not task times, so they make no error figures. */
const stateBasis: Inspection = ({ experiment: { program }, simulation, request, run: { summary } }) => {
  if (!isScoreboarded(program)) return
  const { trust } = summary
  const { chip = program.chip.id, overrides = {}, without = [] } = request
  const isAsShipped = chip === program.chip.id && Object.keys(overrides).length + without.length === 0
  if (trust?.scope === 'none')
    trust.label = isAsShipped ? CHECKED : `${trust.label}; the issue model is ${CHECKED}`
  if (simulation.extrapolated && program.cores.length > program.blocks) {
    summary.warnings.push(
      'Two cores share the units of a PE and each skips its own iterations, so their contention is approximate. An exact run settles it.',
    )
  }
}

export default stateBasis
