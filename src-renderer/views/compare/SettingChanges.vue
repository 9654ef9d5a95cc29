<script setup lang="ts">
import type { SettingChange } from '@engine/analysis/diff/settings'
import { t } from '@renderer/i18n'

defineProps<{ settings: SettingChange[] }>()
</script>

<template>
  <ul :aria-label="t('compare.settings')">
    <li v-for="{ kind, name, baseline, value } in settings" :key="`${kind} ${name}`">
      <span class="muted">{{ name }}</span> {{ baseline ?? t('compare.unset') }} →
      <b>{{ value ?? t('compare.unset') }}</b>
    </li>
  </ul>
</template>

<style scoped>
ul {
  display: flex;
  flex-wrap: wrap;
  gap: 4px;
  margin: 0;
  padding: 0;
  list-style: none;
}
li {
  padding: 1px 8px;
  border-radius: 4px;
  background: var(--raised);
  overflow-wrap: anywhere;
}
</style>
