import { z } from 'zod'
import { call } from '../api'

const key = z.string().min(1).max(200)
/** The prefix keeps the page away from the store's other settings. */
const settingOf = (preference: string): string => `preference.${preference}`

export const calls = {
  getPreference: call(z.object({ key }), ({ key }, { store }) => ({
    value: store.setting(settingOf(key)) ?? '',
  })),

  setPreference: call(z.object({ key, value: z.string().max(1 << 20) }), ({ key, value }, { store }) =>
    store.setSetting(settingOf(key), value),
  ),
}

type SettingsCalls = typeof calls
declare module '../api' {
  interface Api extends SettingsCalls {}
}
