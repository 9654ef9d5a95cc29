export default {
  pages: 'Pages',
  lightTheme: 'Light theme',
  darkTheme: 'Dark theme',
  keys: 'Keys',
  showKeys: 'Show the keys',
  cancel: 'Cancel',
  close: 'Close',
  working: 'Working…',
  rows: '{count} row | {count} rows',
  exportCsv: 'Export CSV',
  chooseRun: 'Choose a run',
  failure: {
    input: 'That did not work',
    internal: 'Pipescope ran into a fault',
    cancelled: 'Cancelled',
  },
}
