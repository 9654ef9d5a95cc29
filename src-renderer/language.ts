import { usePreferredLanguages } from '@vueuse/core'
import { dateEnUS, dateZhCN, enUS, zhCN } from 'naive-ui'
import { computed, watchEffect } from 'vue'
import { i18n } from './i18n'
import { useSetting } from './use-setting'

const LANGUAGES = {
  en: { name: 'English', tag: 'en', naive: enUS, naiveDates: dateEnUS },
  zh: { name: '简体中文', tag: 'zh-CN', naive: zhCN, naiveDates: dateZhCN },
}
type Code = keyof typeof LANGUAGES

const isKnown = (code: string): code is Code => Object.hasOwn(LANGUAGES, code)
const systemTags = usePreferredLanguages()
const chosen = useSetting('language')

const code = computed(
  (): Code => [chosen.value, ...systemTags.value.map((tag) => tag.split('-')[0])].find(isKnown) ?? 'en',
)
const otherCode = computed((): Code => (code.value === 'en' ? 'zh' : 'en'))

/** The one that was chosen, or else the system's. */
export const language = computed(() => LANGUAGES[code.value])

/** A switch names it in its own words, for those who cannot read the present one. */
export const otherLanguage = computed(() => LANGUAGES[otherCode.value])

export function switchLanguage(): void {
  chosen.value = otherCode.value
}

/** Called once, by the app's root. */
export function useLanguage(): void {
  watchEffect(
    () => {
      i18n.global.locale.value = code.value
      document.documentElement.lang = language.value.tag
    },
    { flush: 'sync' },
  )
}
