import type { Component } from 'vue'
import type { ResultOf } from '@main/workbench/api'

/** A run's summary, its id (`run`) and the names of its `parts`. */
export type RunInfo = ResultOf<'getRun'>

type LazyComponent = () => Promise<{ default: Component }>

export interface Page {
  /** A vue-router path. Its parameters reach the component as props. */
  path: string
  /** A message key. */
  title: string
  /** The place in the navigation bar. Without it, only links lead to the page. */
  order?: number
  component: LazyComponent
}

/** A part of the run page. Its component gets the prop `run: RunInfo`. */
export interface RunView {
  /** Of a tab, also the end of its route: `/runs/<run>/<id>`. */
  id: string
  /** A message key. */
  title: string
  order: number
  appliesTo(run: RunInfo): boolean
  component: LazyComponent
}

/** The default export of `views/<area>/views.ts`. */
export interface Views {
  pages?: Page[]
  runTabs?: RunView[]
  /** Titled sections of a run's Overview tab. */
  overviewSections?: RunView[]
}
