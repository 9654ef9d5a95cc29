<script setup lang="ts">
import { NSelect } from 'naive-ui'
import { computed } from 'vue'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'

/** A built-in chip, or a path that the user types. */
const chip = defineModel<string | undefined>({ required: true })
const chips = useQuery('listChips', () => ({}))
const options = computed(() => (chips.value ?? []).map(({ id }) => ({ value: id, label: id })))
</script>

<template>
  <NSelect
    :value="chip ?? null"
    style="flex: 0 0 260px"
    :options="options"
    :placeholder="t('accuracy.chipHint')"
    :input-props="{ 'aria-label': t('accuracy.chip') }"
    filterable
    tag
    @update:value="chip = $event"
  />
</template>
