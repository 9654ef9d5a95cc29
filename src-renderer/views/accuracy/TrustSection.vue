<script setup lang="ts">
import type { RunInfo } from '../view'
import TrustLabel from './TrustLabel.vue'

defineProps<{ run: RunInfo }>()
</script>

<template>
  <TrustLabel :trust="run.trust" />
</template>
