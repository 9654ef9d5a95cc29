import { usePreferredDark } from '@vueuse/core'
import type { GlobalThemeOverrides } from 'naive-ui'
import { computed } from 'vue'
import { useSetting } from './use-setting'

export const FONT =
  'system-ui, -apple-system, "Segoe UI", "Noto Sans", "PingFang SC", "Microsoft YaHei", "Noto Sans CJK SC", sans-serif'

const LIGHT = {
  background: '#f5f6f8',
  surface: '#ffffff',
  raised: '#eef0f3',
  border: '#dcdfe5',
  grid: '#eceef1',
  text: '#1c2129',
  muted: '#5b6472',
  accent: '#2563c9',
  selected: '#e2ecfb',
  good: '#1a7a45',
  warning: '#955f00',
  bad: '#c2352f',
}

export type Palette = typeof LIGHT

const DARK: Palette = {
  background: '#14171c',
  surface: '#1b1f26',
  raised: '#252a33',
  border: '#333a45',
  grid: '#262b34',
  text: '#e2e6ec',
  muted: '#9aa4b2',
  accent: '#74a9f7',
  selected: '#22334d',
  good: '#5cc58b',
  warning: '#e3ad4b',
  bad: '#f2837c',
}

const prefersDark = usePreferredDark()
const chosenTheme = useSetting('theme')

export const isDark = computed({
  get: () => (chosenTheme.value ? chosenTheme.value === 'dark' : prefersDark.value),
  // Choosing what the system has anyway goes back to following the system.
  set: (dark) => (chosenTheme.value = dark === prefersDark.value ? '' : dark ? 'dark' : 'light'),
})

/** For canvases and charts. Styles have the same colours as `var(--accent)` and so on. */
export const palette = computed(() => (isDark.value ? DARK : LIGHT))

export const naiveOverrides = computed((): GlobalThemeOverrides => {
  const { accent, surface, raised, border, text, muted, good, warning, bad } = palette.value
  return {
    common: {
      fontFamily: FONT,
      fontSize: '13px',
      fontSizeSmall: '13px',
      fontSizeMedium: '13px',
      heightMedium: '28px',
      heightSmall: '24px',
      borderRadius: '4px',
      primaryColor: accent,
      primaryColorHover: `${accent}dd`,
      primaryColorPressed: accent,
      primaryColorSuppl: accent,
      infoColor: accent,
      successColor: good,
      warningColor: warning,
      errorColor: bad,
      textColor1: text,
      textColor2: text,
      textColor3: muted,
      placeholderColor: muted,
      borderColor: border,
      cardColor: surface,
      modalColor: surface,
      popoverColor: isDark.value ? raised : surface,
    },
  }
})
