export default {
  title: '示例',
  ready: '现成的对比',
  hint: '每个示例在打开时仿真，其记录会加入记录库。',
}
