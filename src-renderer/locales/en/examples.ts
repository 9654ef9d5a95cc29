export default {
  title: 'Examples',
  ready: 'Ready comparisons',
  hint: 'Each is simulated when you open it, and its runs join the library.',
}
