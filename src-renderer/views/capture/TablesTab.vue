<script setup lang="ts">
import { NRadioButton, NRadioGroup } from 'naive-ui'
import { computed } from 'vue'
import CallStatus from '@renderer/components/CallStatus.vue'
import { useQuery } from '@renderer/use-call'
import type { RunInfo } from '../view'
import FilterBox from './FilterBox.vue'
import PagedTable from './PagedTable.vue'
import { useRouteField } from './use-route-field'

const { run } = defineProps<{ run: RunInfo }>()
const [chosen, text] = ['table', 'filter'].map(useRouteField)
const tables = useQuery('sourceTables', () => ({ run: run.run }))
const name = computed(
  () => (tables.value?.find((table) => table.name === chosen.value) ?? tables.value?.[0])?.name,
)
</script>

<template>
  <div class="page">
    <CallStatus :call="tables" />
    <template v-if="name">
      <div class="row" style="flex-wrap: wrap">
        <NRadioGroup size="small" :value="name" @update:value="chosen = $event">
          <NRadioButton
            v-for="table in tables.value"
            :key="table.name"
            :value="table.name"
            :label="table.name"
          />
        </NRadioGroup>
        <FilterBox v-model="text" />
      </div>
      <PagedTable
        :key="name"
        class="fill"
        :run="run.run"
        :name="name"
        :table="{ of: 'source', name, text }"
      />
    </template>
  </div>
</template>
