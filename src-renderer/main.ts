import { call } from './api'

void call('listRuns', {}).then(
  (runs) => (document.body.textContent = runs.map(({ name }) => name).join('\n')),
)
