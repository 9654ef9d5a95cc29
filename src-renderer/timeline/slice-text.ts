import type { ResultOf } from '@main/workbench/api'
import { t } from '../i18n'
import { SliceFlag } from './slice-flags'

/** What is special about a slice, in a sentence. */
export function sliceNote({ flags, step }: ResultOf<'sliceFacts'>): string | undefined {
  if (flags & SliceFlag.skipped) return t('timeline.notes.skipped')
  if (flags & SliceFlag.unfinished) return t('timeline.notes.unfinished')
  if (flags & SliceFlag.stray) return t('timeline.notes.stray')
  if (flags & SliceFlag.instant) return t('timeline.notes.instant')
  if (flags & SliceFlag.wait) {
    return step && step.cause !== 'none'
      ? t('timeline.notes.waitFor', { cause: t(`timeline.causes.${step.cause}`) })
      : t('timeline.notes.wait')
  }
  return flags & SliceFlag.restated ? t('timeline.notes.restated') : undefined
}
