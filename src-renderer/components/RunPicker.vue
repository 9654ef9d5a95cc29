<script setup lang="ts" generic="Picked extends string | string[] | null | undefined">
import { NSelect } from 'naive-ui'
import { computed } from 'vue'
import { t } from '../i18n'
import { useRuns, type ListedRun } from '../stores/runs'

/** Picks several runs when the model is an array of ids, and otherwise one. */
const picked = defineModel<Picked>({ required: true })
const { filter = () => true } = defineProps<{ filter?: (run: ListedRun) => boolean; placeholder?: string }>()
const runs = useRuns()
const options = computed(() =>
  runs.all
    .filter(filter)
    .map(({ run, name }) => ({ value: run, label: `${name} (${run})` }))
    .reverse(),
)
</script>

<template>
  <NSelect
    :value="picked ?? null"
    :multiple="Array.isArray(picked)"
    :options="options"
    :placeholder="placeholder ?? t('common.chooseRun')"
    :input-props="{ 'aria-label': placeholder ?? t('common.chooseRun') }"
    :consistent-menu-width="false"
    filterable
    @update:value="picked = $event"
    @focus="runs.refresh()"
  />
</template>
