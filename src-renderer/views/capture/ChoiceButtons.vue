<script setup lang="ts" generic="Choice extends string">
import { NRadioButton, NRadioGroup } from 'naive-ui'
import { t } from '@renderer/i18n'

/** Each choice is titled by the message `<messages>.<choice>`. */
defineProps<{ choices: readonly Choice[]; messages: string }>()
const chosen = defineModel<Choice>({ required: true })
</script>

<template>
  <NRadioGroup v-model:value="chosen" size="small" style="flex: none">
    <NRadioButton
      v-for="choice in choices"
      :key="choice"
      :value="choice"
      :label="t(`${messages}.${choice}`)"
    />
  </NRadioGroup>
</template>
