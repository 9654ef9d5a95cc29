<script setup lang="ts">
import { NButton } from 'naive-ui'
import { colorOf } from '../colors'
import { t } from '../i18n'
import { otherLanguage, switchLanguage } from '../language'
import { isDark } from '../theme'
import { listedPages } from '../views/registry'
import KeyHelp from './KeyHelp.vue'
import MorePages from './MorePages.vue'

/** Pages from this order on are used less, and share one menu. */
const MORE_FROM_ORDER = 50
const mainPages = listedPages.filter(({ order }) => order! < MORE_FROM_ORDER)
const morePages = listedPages.slice(mainPages.length)

const focusContent = (): void => document.querySelector('main')?.focus()
</script>

<template>
  <header class="row">
    <button class="link skip" @click="focusContent">{{ t('common.skipToContent') }}</button>
    <svg width="18" height="16" aria-hidden="true">
      <rect width="10" height="4" y="0" rx="1" :fill="colorOf('MTE2')" />
      <rect width="10" height="4" x="4" y="6" rx="1" :fill="colorOf('Vector')" />
      <rect width="10" height="4" x="8" y="12" rx="1" :fill="colorOf('MTE3')" />
    </svg>
    <strong>Pipescope</strong>
    <nav class="row fill" :aria-label="t('common.pages')">
      <RouterLink v-for="page in mainPages" :key="page.path" :to="page.path">
        {{ t(page.title) }}
      </RouterLink>
      <MorePages :pages="morePages" />
    </nav>
    <KeyHelp />
    <NButton quaternary size="small" @click="isDark = !isDark">
      {{ t(isDark ? 'common.lightTheme' : 'common.darkTheme') }}
    </NButton>
    <NButton quaternary size="small" :lang="otherLanguage.tag" @click="switchLanguage">{{
      otherLanguage.name
    }}</NButton>
  </header>
</template>

<style scoped>
header {
  flex: none;
  height: 38px;
  padding: 0 10px 0 16px;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
nav {
  gap: 2px;
  margin-left: 14px;
}
nav :deep(:is(a, button)) {
  border: 0;
  background: none;
  font: inherit;
  cursor: pointer;
  padding: 3px 10px;
  border-radius: 4px;
  color: var(--muted);
  text-decoration: none;
  white-space: nowrap;
}
nav :deep(:is(a:hover, button:hover, .router-link-active)) {
  background: var(--raised);
  color: var(--text);
}
.skip {
  position: absolute;
  padding: 4px 8px;
  background: var(--surface);
}
.skip:not(:focus) {
  top: -40px;
}
</style>
