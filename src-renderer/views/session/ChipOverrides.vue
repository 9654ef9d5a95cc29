<script setup lang="ts">
import { NButton, NInput, NSelect } from 'naive-ui'
import { computed } from 'vue'
import type { Overrides } from '@engine/chips/resolve'
import { engineText } from '@renderer/engine-text'
import { formatNumber } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'

const overrides = defineModel<Overrides | undefined>({ required: true })
const { chip } = defineProps<{ chip: string }>()
const description = useQuery('describeChip', () => ({ chip }))
const figures = computed(() => new Map(description.value?.figures.map((figure) => [figure.path, figure])))
const options = computed(() =>
  [...figures.value.values()]
    .filter(({ path }) => overrides.value?.[path] === undefined)
    .map(({ path, value }) => ({ value: path, label: `${path} = ${formatNumber(value)}` })),
)

const set = (path: string, value: string | number): unknown =>
  (overrides.value = { ...overrides.value, [path]: value })

function remove(path: string): void {
  const { [path]: _removed, ...others } = overrides.value ?? {}
  overrides.value = others
}

function originOf(path: string): string {
  const figure = figures.value.get(path.replace(/^chip\./, ''))
  return figure
    ? t('session.figureOrigin', {
        ...figure,
        basis: engineText(figure.basis, 'basis'),
        value: formatNumber(figure.value),
      })
    : ''
}
</script>

<template>
  <div v-for="(value, path) in overrides" :key="path">
    <div class="row">
      <code class="fill ellipsis" :title="path">{{ path }}</code>
      <NInput
        :value="String(value)"
        style="width: 100px"
        placeholder=""
        :input-props="{ 'aria-label': path }"
        @update:value="set(path, $event)"
      />
      <NButton quaternary size="small" @click="remove(path)">{{ t('session.remove') }}</NButton>
    </div>
    <p class="muted">{{ originOf(path) }}</p>
  </div>
  <NSelect
    :value="null"
    :options="options"
    :placeholder="t('session.addOverride')"
    :input-props="{ 'aria-label': t('session.addOverride') }"
    :consistent-menu-width="false"
    filterable
    @update:value="set($event, figures.get($event)!.value)"
  />
</template>
