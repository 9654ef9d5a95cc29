import { notValidated, trustOf, type Trust } from '../../tuning/accuracy/trust'
import type { Inspection } from '../profile'

declare module '../../run/run' {
  interface RunSummary {
    trust?: Trust
  }
}

const addTrust: Inspection = ({ request, setting: { chip }, run }) => {
  const isFromFile = request.chip !== undefined && request.chip !== chip.id
  if (isFromFile) run.summary.trust = notValidated('the chip comes from your own file')
  else if (Object.keys(request.overrides ?? {}).length > 0)
    run.summary.trust = notValidated('figures of the chip were overridden')
  else if (request.without?.length) run.summary.trust = notValidated('effects were switched off')
  else run.summary.trust = trustOf(chip, request.source === undefined ? [request.kernel] : [])
}

export default addTrust
