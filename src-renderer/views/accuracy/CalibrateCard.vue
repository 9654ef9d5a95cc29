<script setup lang="ts">
import { NButton } from 'naive-ui'
import { ref } from 'vue'
import type { Calibration } from '@engine/tuning/calibrate/calibrate'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import KeyFigure from '@renderer/components/KeyFigure.vue'
import RunPicker from '@renderer/components/RunPicker.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import type { TableColumn } from '@renderer/components/table'
import { download } from '@renderer/download'
import { formatNumber } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useCall } from '@renderer/use-call'
import ChipSelect from './ChipSelect.vue'
import { formatError } from './validations'

const sources = ref<string[]>([])
const chip = ref<string>()
const calibrating = useCall('calibrate')
const columns: TableColumn<Calibration['figures'][number]>[] = [
  { key: 'path', title: t('accuracy.figure') },
  { key: 'before', title: t('accuracy.before'), format: formatNumber },
  { key: 'after', title: t('accuracy.after'), format: formatNumber },
]
const save = (): void =>
  download('calibrated-chip.json', `${JSON.stringify(calibrating.value?.chipFile, null, 2)}\n`)
</script>

<template>
  <SectionCard :title="t('accuracy.calibrate')" :hint="t('accuracy.calibrateHint')">
    <form class="row" @submit.prevent="calibrating.run({ chip: chip!, sources })">
      <RunPicker
        v-model="sources"
        :filter="(run) => run.origin === 'measured' && run.tasks > 0"
        :placeholder="t('accuracy.captures')"
      />
      <ChipSelect v-model="chip" />
      <NButton attr-type="submit" :disabled="!chip || sources.length === 0 || calibrating.running">{{
        t('accuracy.fit')
      }}</NButton>
    </form>
    <CallStatus :call="calibrating" />
    <template v-if="calibrating.value">
      <div class="figures">
        <KeyFigure
          v-for="part in ['heldOut', 'fitted'] as const"
          :key="part"
          :label="
            t('accuracy.medianOf', {
              part: t(`accuracy.${part}`),
              rows: calibrating.value[part].after?.rows ?? 0,
            })
          "
          :value="formatError(calibrating.value[part].after?.median)"
          :note="t('accuracy.wasBefore', { error: formatError(calibrating.value[part].before?.median) })"
        />
        <NButton type="primary" @click="save">{{ t('accuracy.saveChip') }}</NButton>
      </div>
      <DataTable
        :name="t('accuracy.figures')"
        :columns="columns"
        :rows="calibrating.value.figures"
        :max-rows="12"
      />
    </template>
  </SectionCard>
</template>
