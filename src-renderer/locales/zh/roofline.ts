export default {
  title: '部件级 Roofline',
  intensity: '每字节运算次数',
  point: '{run}\n{pair}\n{rate}，{intensity} op/B\n达到上限的 {share}',
  noPoints: '没有可绘制的点：一个点需要一条流水的运算量和另一条流水的搬运量。',
  verdicts: {
    'compute-bound': '计算 Bound',
    'mte-bound': 'MTE Bound',
    'insufficient-parallelism': '并行度不足',
    'inefficient-compute': '计算低效',
    'inefficient-mte': 'MTE 低效',
    communication: '通信',
    unknown: '无结论',
  },
}
