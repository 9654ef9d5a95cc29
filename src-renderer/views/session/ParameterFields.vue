<script setup lang="ts">
import { NCheckbox, NInput, NSelect } from 'naive-ui'
import type { Params, ParamValue } from '@engine/program/params'
import type { ResultOf } from '@main/workbench/api'
import { kernelText } from '@renderer/engine-text'
import { t } from '@renderer/i18n'
import FormField from './FormField.vue'

type Kernel = ResultOf<'describeKernel'>

/** The values that the user set. A field that is left empty shows the value it will have. */
const given = defineModel<Params | undefined>({ required: true })
const { kernel } = defineProps<{ kernel: Kernel }>()

function set(name: string, value: ParamValue): void {
  const { [name]: _before, ...others } = given.value ?? {}
  given.value = value === '' ? others : { ...others, [name]: value }
}

function hintOf({ description, type, min, max, multipleOf }: Kernel['paramSpecs'][string]): string {
  const limits = Object.entries({ min: type === 'int' && min === 1 ? undefined : min, max, multipleOf })
  const rules = limits.flatMap(([rule, value]) =>
    value === undefined ? [] : t(`session.rules.${rule}`, { value }),
  )
  return [kernelText(kernel.id, description), rules.length > 0 && `(${rules.join(', ')})`]
    .filter(Boolean)
    .join(' ')
}
</script>

<template>
  <FormField v-for="(spec, name) in kernel.paramSpecs" :key="name" :label="name" :hint="hintOf(spec)">
    <NSelect
      v-if="spec.type === 'choice'"
      :value="String(given?.[name] ?? kernel.params[name])"
      :options="spec.choices?.map((choice) => ({ value: String(choice), label: String(choice) }))"
      :input-props="{ 'aria-label': name }"
      filterable
      @update:value="set(name, $event)"
    />
    <NCheckbox
      v-else-if="spec.type === 'toggle'"
      :checked="typeof given?.[name] === 'boolean' ? given[name] : kernel.params[name]"
      @update:checked="set(name, $event)"
    >
      {{ name }}
    </NCheckbox>
    <NInput
      v-else
      :value="String(given?.[name] ?? '')"
      :placeholder="String(kernel.params[name])"
      :input-props="{ 'aria-label': name, inputmode: 'decimal' }"
      clearable
      @update:value="set(name, $event.trim())"
    />
  </FormField>
</template>
