import { createI18n } from 'vue-i18n'

interface Messages {
  [key: string]: string | Messages
}

/** `locales/<language>/<area>.ts` holds the messages whose keys start with `<area>.`. */
const messages: Record<string, Messages> = {}
const files = import.meta.glob<Messages>('./locales/*/*.ts', { eager: true, import: 'default' })
for (const [path, areaMessages] of Object.entries(files)) {
  const [language, area] = path.slice('./locales/'.length, -'.ts'.length).split('/')
  ;(messages[language] ??= {})[area] = areaMessages
}

export const i18n = createI18n({ legacy: false, locale: 'en', fallbackLocale: 'en', messages })

/** Translates, in components and outside them. */
export const { t } = i18n.global

/** For dates and lists: the system's regional form of the interface's language, if it has one. */
export function regionalLocale(): string {
  const code = i18n.global.locale.value
  return navigator.languages.find((tag) => new RegExp(`^${code}-[A-Z]{2}$`).test(tag)) ?? code
}
