import type { RouteLocationRaw } from 'vue-router'
import { runRoute } from '@renderer/routes'

export interface Place {
  file: string
  line: number
}

export const placeText = ({ file, line }: Place): string => `${file.replace(/^.*[\\/]/, '')}:${line}`

/** The run's source with this line marked. */
export const lineRoute = (run: string, { file, line }: Place): RouteLocationRaw =>
  runRoute(run, 'diagnosis', { view: 'source', file, line })
