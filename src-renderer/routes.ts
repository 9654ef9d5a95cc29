import type { LocationQueryRaw, RouteLocationRaw } from 'vue-router'

export function runRoute(run: string, tab = 'overview', query?: LocationQueryRaw): RouteLocationRaw {
  return { path: `/runs/${run}/${tab}`, query }
}

/** The run's timeline with one slice selected and in view. */
export const sliceRoute = (run: string, slice: number): RouteLocationRaw =>
  runRoute(run, 'timeline', { slice })

/** The first run is the baseline. */
export const compareRoute = (runs: string[]): RouteLocationRaw => ({
  path: '/compare',
  query: { runs: runs.join(',') },
})
