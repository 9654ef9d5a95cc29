import { z } from 'zod'
import { unknownName } from '@engine/errors'
import { capture, stopCapture } from '../../capture/capture'
import { planCapture, planText } from '../../capture/plan'
import { captureRequest, captureTarget, type CaptureTarget } from '../../capture/request'
import type { Store } from '../../store/store'
import { call } from '../api'

const TARGETS_SETTING = 'capture.targets'
const name = z.string().trim().min(1).max(100)

type SavedTarget = { name: string; target: CaptureTarget }

const savedTargets = (store: Store): SavedTarget[] =>
  JSON.parse(store.setting(TARGETS_SETTING) ?? '[]') as SavedTarget[]

function replaceTarget(store: Store, name: string, target?: CaptureTarget): SavedTarget[] {
  const targets = [
    ...savedTargets(store).filter((other) => other.name !== name),
    ...(target ? [{ name, target }] : []),
  ]
  store.setSetting(TARGETS_SETTING, JSON.stringify(targets))
  return targets
}

export const calls = {
  /** What `capture` would run for the same request. */
  previewCapture: call(captureRequest, (request, { store }) => ({
    command: planText(planCapture(request, store.file)),
  })),

  /** The log comes as progress. A capture that fails still has a result, whose `outcome` says how. */
  capture: call(captureRequest, capture),

  /** Unlike a cancelled call, this lets `capture` import what exists. */
  stopCapture: call(z.object({ id: z.string() }), ({ id }) => stopCapture(id)),

  listTargets: call(z.object({}), (_, { store }) => savedTargets(store)),

  saveTarget: call(z.object({ name, target: captureTarget }), ({ name, target }, { store }) =>
    replaceTarget(store, name, target),
  ),

  forgetTarget: call(z.object({ name }), ({ name }, { store }) => {
    const names = savedTargets(store).map((saved) => saved.name)
    if (!names.includes(name)) throw unknownName('target', name, names)
    return replaceTarget(store, name)
  }),
}

type CaptureCalls = typeof calls
declare module '../api' {
  interface Api extends CaptureCalls {}
}
