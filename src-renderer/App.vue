<script setup lang="ts">
import { darkTheme, NConfigProvider } from 'naive-ui'
import { watchEffect } from 'vue'
import { desktop } from './api'
import { useKeyboard } from './commands'
import CommandPalette from './components/CommandPalette.vue'
import NavigationBar from './components/NavigationBar.vue'
import { language, useLanguage } from './language'
import { useNativeMenu } from './native-menu'
import { useRuns } from './stores/runs'
import { isDark, naiveOverrides, palette } from './theme'
import DropTarget from './views/import/DropTarget.vue'

watchEffect(() => {
  const { style } = document.documentElement
  style.colorScheme = isDark.value ? 'dark' : 'light'
  for (const [name, color] of Object.entries(palette.value)) style.setProperty(`--${name}`, color)
})

useLanguage()
useKeyboard()
if (desktop) useNativeMenu(desktop)
void useRuns().start()
</script>

<template>
  <NConfigProvider
    class="app"
    :theme="isDark ? darkTheme : null"
    :theme-overrides="naiveOverrides"
    :locale="language.naive"
    :date-locale="language.naiveDates"
  >
    <NavigationBar />
    <!-- A view may translate once, when it is set up. -->
    <main class="fill" tabindex="-1"><RouterView :key="language.tag" /></main>
    <DropTarget />
    <CommandPalette />
  </NConfigProvider>
</template>

<style scoped>
.app,
main {
  display: flex;
  flex-direction: column;
  height: 100%;
}
main {
  outline: none;
}
</style>
