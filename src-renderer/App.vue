<script setup lang="ts">
import { darkTheme, NConfigProvider } from 'naive-ui'
import { watchEffect } from 'vue'
import { useKeyboard } from './commands'
import NavigationBar from './components/NavigationBar.vue'
import { useRuns } from './stores/runs'
import { isDark, naiveOverrides, palette } from './theme'
import DropTarget from './views/import/DropTarget.vue'

watchEffect(() => {
  const { style } = document.documentElement
  style.colorScheme = isDark.value ? 'dark' : 'light'
  for (const [name, color] of Object.entries(palette.value)) style.setProperty(`--${name}`, color)
})

useKeyboard()
void useRuns().start()
</script>

<template>
  <NConfigProvider class="app" :theme="isDark ? darkTheme : null" :theme-overrides="naiveOverrides">
    <NavigationBar />
    <main class="fill"><RouterView /></main>
    <DropTarget />
  </NConfigProvider>
</template>

<style scoped>
.app,
main {
  display: flex;
  flex-direction: column;
  height: 100%;
}
</style>
