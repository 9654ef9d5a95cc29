import { createRouter, createWebHashHistory } from 'vue-router'
import { pages } from './views/registry'

export const router = createRouter({
  history: createWebHashHistory(),
  routes: [
    ...pages.map(({ path, component }) => ({ path, component, props: true })),
    { path: '/:unknown(.*)*', redirect: () => '/library' },
  ],
})
