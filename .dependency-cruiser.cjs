/** Each engine room and the rooms it may import. */
const engineRooms = {
  run: [],
  chips: [],
  program: ['chips', 'run'],
  values: ['program', 'chips'],
  formats: ['run', 'chips'],
  prediction: ['run', 'program', 'chips'],
  simulation: ['run', 'program', 'chips'],
  dialects: ['program', 'chips', 'values', 'run'],
}

module.exports = {
  forbidden: [
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
    {
      name: 'engine-stands-alone',
      severity: 'error',
      from: { path: '^src-engine' },
      to: { path: '^src-(main|renderer)|node_modules/(better-sqlite3|vue)/' },
    },
    {
      name: 'engine-has-no-node',
      severity: 'error',
      from: { path: '^src-engine' },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'main-has-no-renderer',
      severity: 'error',
      from: { path: '^src-main' },
      to: { path: '^src-renderer' },
    },
    {
      name: 'renderer-takes-types-only',
      severity: 'error',
      from: { path: '^src-renderer' },
      to: { path: '^src-(main|engine)', dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'electron-in-desktop-only',
      severity: 'error',
      from: { pathNot: '^src-main/desktop' },
      to: { path: 'node_modules/electron/' },
    },
    ...Object.entries(engineRooms).map(([room, allowed]) => ({
      name: `${room}-imports-downward`,
      severity: 'error',
      from: { path: `^src-engine/${room}/` },
      to: { path: `^src-engine/(?!(${[room, ...allowed].join('|')})/)[^/]+/` },
    })),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
}
