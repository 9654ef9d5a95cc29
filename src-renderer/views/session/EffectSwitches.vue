<script setup lang="ts">
import { engineText } from '@renderer/engine-text'
import { NCheckbox } from 'naive-ui'
import { computed } from 'vue'

/** The effects that are off, where `all` stands for every one. */
const without = defineModel<string[] | undefined>({ required: true })
const { effects } = defineProps<{ effects: Record<string, string> }>()
const off = computed(() => (without.value?.includes('all') ? Object.keys(effects) : (without.value ?? [])))

function turn(effect: string, isOn: boolean): void {
  without.value = Object.keys(effects).filter((name) => (name === effect ? !isOn : off.value.includes(name)))
}
</script>

<template>
  <NCheckbox
    v-for="(meaning, effect) in effects"
    :key="effect"
    :checked="!off.includes(effect)"
    @update:checked="turn(effect, $event)"
  >
    {{ engineText(effect, 'effect') }} <span class="muted">· {{ engineText(meaning) }}</span>
  </NCheckbox>
</template>
