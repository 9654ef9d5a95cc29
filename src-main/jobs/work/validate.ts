import { validate, type Validation } from '@engine/tuning/accuracy/validate'
import { openCatalog } from '../../catalog/open-catalog'
import { loadStudy } from '../../catalog/studies'
import type { JobContext } from '../job'

export default function validateJob(input: { study: string }, context: JobContext): Validation {
  const study = loadStudy(input.study)
  const onProgress = (): void => context.progress(`Simulating: ${study.title}`)
  return context.watched(() => validate(study, openCatalog(), { onProgress }))
}
