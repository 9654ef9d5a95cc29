<script setup lang="ts">
import { onClickOutside } from '@vueuse/core'
import { computed, ref, useTemplateRef } from 'vue'
import { useRoute } from 'vue-router'
import { t } from '../i18n'
import type { Page } from '../views/view'

const { pages } = defineProps<{ pages: Page[] }>()
const route = useRoute()
const [root, button] = [useTemplateRef('root'), useTemplateRef('button')]
const isOpen = ref(false)
const shownPage = computed(() => pages.find(({ path }) => path === route.matched[0]?.path))

function close(): void {
  isOpen.value = false
  button.value?.focus()
}

function onFocusOut({ relatedTarget }: FocusEvent): void {
  if (relatedTarget && !root.value?.contains(relatedTarget as Node)) isOpen.value = false
}
onClickOutside(root, () => (isOpen.value = false))
</script>

<template>
  <div ref="root" class="more" @keydown.esc.prevent="close" @focusout="onFocusOut">
    <button
      ref="button"
      :class="{ 'router-link-active': shownPage }"
      :aria-expanded="isOpen"
      @click="isOpen = !isOpen"
    >
      {{ t('common.morePages') }}<template v-if="shownPage"> · {{ t(shownPage.title) }}</template>
      <span aria-hidden="true"> ▾</span>
    </button>
    <div v-if="isOpen" class="list">
      <RouterLink v-for="page in pages" :key="page.path" :to="page.path" @click="close">
        {{ t(page.title) }}
      </RouterLink>
    </div>
  </div>
</template>

<style scoped>
.more {
  position: relative;
}
.list {
  position: absolute;
  top: calc(100% + 4px);
  z-index: 100;
  display: grid;
  gap: 2px;
  min-width: 150px;
  padding: 4px;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--surface);
  box-shadow: 0 4px 14px #0003;
}
</style>
