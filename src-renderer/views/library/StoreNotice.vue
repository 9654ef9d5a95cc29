<script setup lang="ts">
import { NAlert } from 'naive-ui'
import { engineText } from '@renderer/engine-text'
import { t } from '@renderer/i18n'
import { useCall, useQuery } from '@renderer/use-call'

const query = useQuery('getStoreNotice', () => ({}))
const dismissal = useCall('dismissStoreNotice')
</script>

<template>
  <NAlert
    v-if="query.value?.notice"
    type="warning"
    closable
    :title="t('library.damagedStore')"
    @close="void dismissal.run({})"
  >
    {{ engineText(query.value.notice) }}
  </NAlert>
</template>
