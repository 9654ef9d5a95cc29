<script setup lang="ts">
import SectionCard from '@renderer/components/SectionCard.vue'
import { t } from '@renderer/i18n'
import ExampleList from '../session/ExampleList.vue'
</script>

<template>
  <div class="page">
    <h1>{{ t('examples.title') }}</h1>
    <SectionCard :title="t('examples.ready')" :hint="t('examples.hint')" style="max-width: 960px">
      <ExampleList />
    </SectionCard>
  </div>
</template>
