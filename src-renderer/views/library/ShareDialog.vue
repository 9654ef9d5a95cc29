<script setup lang="ts">
import { NButton, NCheckbox, NCheckboxGroup, NRadio, NRadioGroup } from 'naive-ui'
import { ref } from 'vue'
import type { Strippable } from '@main/export/strip'
import CallStatus from '@renderer/components/CallStatus.vue'
import { downloadExport } from '@renderer/exports'
import { t } from '@renderer/i18n'
import { useAction } from '@renderer/use-call'
import DialogCard from '@renderer/components/DialogCard.vue'

const FORMATS = ['bundle', 'html'] as const
const STRIPPABLE: Strippable[] = ['paths', 'hosts', 'source']

const { runs, firstFormat } = defineProps<{ runs: string[]; firstFormat: (typeof FORMATS)[number] }>()
const emit = defineEmits<{ close: [] }>()
const format = ref(firstFormat)
const strip = ref<Strippable[]>([])
const saving = useAction(async ([run, ...others]: string[], options) => {
  await downloadExport({ run, others, format: format.value, strip: strip.value }, options)
  emit('close')
})
</script>

<template>
  <DialogCard :title="t('share.title', runs.length)" @close="emit('close')">
    <div class="stack">
      <NRadioGroup v-model:value="format" name="format">
        <NRadio v-for="one in FORMATS" :key="one" :value="one" :label="t(`run.exportFormats.${one}`)" />
      </NRadioGroup>
      <NCheckboxGroup v-model:value="strip" class="stack" :aria-label="t('share.leaveOut')">
        <span class="muted">{{ t('share.leaveOut') }}</span>
        <NCheckbox v-for="what in STRIPPABLE" :key="what" :value="what" :label="t(`share.strip.${what}`)" />
      </NCheckboxGroup>
      <p class="muted">{{ t('share.stripHint') }}</p>
      <CallStatus :call="saving" />
      <div class="row">
        <span class="fill" />
        <NButton @click="emit('close')">{{ t('common.close') }}</NButton>
        <NButton type="primary" :loading="saving.running" @click="saving.run(runs)">{{
          t('share.save')
        }}</NButton>
      </div>
    </div>
  </DialogCard>
</template>
