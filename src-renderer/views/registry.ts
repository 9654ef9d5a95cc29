import type { RunInfo, RunView, Views } from './view'

const areas = Object.values(import.meta.glob<Views>('./*/views.ts', { eager: true, import: 'default' }))

const byOrder = (a: { order?: number }, b: { order?: number }): number => (a.order ?? 0) - (b.order ?? 0)

export const pages = areas.flatMap((area) => area.pages ?? []).sort(byOrder)

export const runTabs = areas.flatMap((area) => area.runTabs ?? [])

export function viewsOfRun(kind: 'runTabs' | 'overviewSections', run: RunInfo): RunView[] {
  return areas
    .flatMap((area) => area[kind] ?? [])
    .filter((view) => view.appliesTo(run))
    .sort(byOrder)
}

export const hasRunTab = (run: RunInfo, id: string): boolean =>
  runTabs.some((tab) => tab.id === id && tab.appliesTo(run))

/** The pages of the navigation bar. */
export const listedPages = pages.filter((page) => page.order !== undefined)
