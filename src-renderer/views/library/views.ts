import type { Views } from '../view'

export default {
  pages: [
    { path: '/library', title: 'library.title', order: 10, component: () => import('./LibraryPage.vue') },
  ],
  overviewSections: [
    {
      id: 'notes',
      title: 'library.notes',
      order: -10,
      appliesTo: ({ tags, note }) => tags.length > 0 || note !== '',
      component: () => import('./RunNotes.vue'),
    },
    {
      id: 'withheld-kernel',
      title: 'share.withheld',
      order: -5,
      appliesTo: ({ kernelWithheld }) => kernelWithheld === true,
      component: () => import('./WithheldKernel.vue'),
    },
  ],
} satisfies Views
