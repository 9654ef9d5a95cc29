import { VERDICTS } from '@engine/analysis/roofline/verdict'
import { describeFindings } from '../diagnosis-text'
import type { RunSection } from '../run-text'
import { sections } from '../text'

const describeDiagnosis: RunSection = (run) =>
  run.verdict && sections(`${VERDICTS[run.verdict]}. ${run.bottleneck?.reason ?? ''}`, describeFindings(run))

export default describeDiagnosis
