<script setup lang="ts">
import { defineAsyncComponent } from 'vue'
import type { RunInfo, RunView } from '../view'

/** Give it a key of the run and the view: it loads its component once. */
const { view } = defineProps<{ view: RunView; run: RunInfo }>()
const Content = defineAsyncComponent(view.component)
</script>

<template>
  <Content :run="run" />
</template>
