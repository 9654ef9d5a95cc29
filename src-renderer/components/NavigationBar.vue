<script setup lang="ts">
import { NButton } from 'naive-ui'
import { colorOf } from '../colors'
import { t } from '../i18n'
import { isDark } from '../theme'
import { listedPages } from '../views/registry'
import KeyHelp from './KeyHelp.vue'
</script>

<template>
  <header class="row">
    <svg width="18" height="16" aria-hidden="true">
      <rect width="10" height="4" y="0" rx="1" :fill="colorOf('MTE2')" />
      <rect width="10" height="4" x="4" y="6" rx="1" :fill="colorOf('Vector')" />
      <rect width="10" height="4" x="8" y="12" rx="1" :fill="colorOf('MTE3')" />
    </svg>
    <strong>Pipescope</strong>
    <nav class="row fill" :aria-label="t('common.pages')">
      <RouterLink v-for="page in listedPages" :key="page.path" :to="page.path">
        {{ t(page.title) }}
      </RouterLink>
    </nav>
    <KeyHelp />
    <NButton quaternary size="small" @click="isDark = !isDark">
      {{ t(isDark ? 'common.lightTheme' : 'common.darkTheme') }}
    </NButton>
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
nav a {
  padding: 3px 10px;
  border-radius: 4px;
  color: var(--muted);
  text-decoration: none;
  white-space: nowrap;
}
nav a:hover,
nav a.router-link-active {
  background: var(--raised);
  color: var(--text);
}
</style>
