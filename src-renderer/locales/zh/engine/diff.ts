export default {
  text: {
    '{subject:subject} {#time}, the same as in the baseline.': '{subject} {time}，与基线相同。',
    '{subject:subject} {#time} instead of {#before}: {change:change}.':
      '{subject} {time}，基线为 {before}：{change}。',
    "The baseline's busiest pipe, {pipe}, is busy {busy:change} and idle {idle:change}.":
      '基线中最忙的流水 {pipe}，忙碌时间{busy}，空闲时间{idle}。',
    "The baseline's busiest pipe, {pipe}, is busy {busy:change} and idle {idle:change}. The busiest is now {now}.":
      '基线中最忙的流水 {pipe}，忙碌时间{busy}，空闲时间{idle}。现在最忙的是 {now}。',
    'The change is largest in {rows:row*}.': '变化最大的是 {rows}。',
    'There are {calls:loneCalls*}.': '{calls}。',
    'Every operator has its counterpart.': '每个算子都有对应项。',
    'Of {#count} operator{plural} with repeated calls, none changed by more than the spread.':
      '{count} 个有重复调用的算子，变化均未超出波动。',
    'Of {#count} operator{plural} with repeated calls, {#changed} changed by more than the spread ({#time} in all).':
      '{count} 个有重复调用的算子中，{changed} 个的变化超出波动（合计 {time}）。',
    'On the critical path the change is largest in {rows:pathRow*}.': '关键路径上变化最大的是：{rows}。',
    'Stalls change most for {rows:stallRow*}.': '阻塞变化最大的是：{rows}。',
    'Busy time changes most at {rows:row*}.': '忙碌时间变化最大的是 {rows}。',
    '{run} fails its check, so its time is that of a wrong result.':
      '{run} 未通过校验，其耗时对应的是错误的结果。',
    '{run} has a hazard, so its result may be wrong. {hazard:text}': '{run} 存在隐患，结果可能有误。{hazard}',
    '{run} is extrapolated, so a change of a per cent or two may come from its sampling.':
      '{run} 是外推的结果，百分之一二的变化可能来自采样。',
    'The timeline of {run} holds only its start, so lines and the critical path are not compared.':
      '{run} 的时间线只有开头部分，因此不对比代码行和关键路径。',
    'One kernel stands against {count} operators of {run}. Name one operator and shape to compare the kernel with a call of it.':
      '当前是一个核函数对比 {run} 的 {count} 个算子。请指定一个算子及其 Shape，以便与它的一次调用对比。',
    'The captures hold {one} and {other} steps, so the calls of the extra steps count as added or removed.':
      '两份性能数据分别有 {one} 个和 {other} 个迭代，多出的迭代中的调用按新增或移除计。',
  },
  subject: {
    'The kernel takes': '核函数耗时',
    'The operators take': '算子耗时',
    'From start to end it takes': '端到端耗时',
  },
  change: {
    'as long as before': '不变',
    '{#time} less': '减少 {time}',
    '{#time} more': '增加 {time}',
  },
  row: {
    '{name} ({#change})': '{name}（{change}）',
    'the added {name} ({#change})': '新增的 {name}（{change}）',
    'the removed {name} ({#change})': '移除的 {name}（{change}）',
    '{name}, within its spread ({#change})': '{name}（{change}，在波动内）',
  },
  loneCalls: {
    '{#count} call{plural} added ({#change})': '新增 {count} 次调用（{change}）',
    '{#count} call{plural} removed ({#change})': '移除 {count} 次调用（{change}）',
  },
  pathRow: {
    '{part:pathPart} ({#change})': '{part}（{change}）',
  },
  pathPart: {
    'work on {pipe}': '{pipe} 上的工作',
    '{cause:cause} delay': '{cause}时延',
  },
  stallRow: {
    '{pipe} on {cause:cause} ({#change})': '{pipe} 等待{cause}（{change}）',
  },
  cause: {
    none: '其他',
    other: '其他',
    pipe: '流水',
    dispatch: '分发',
    queue: '队列',
    flag: '同步标志',
    barrier: '屏障',
    'core-sync': '核间同步',
    link: '链路',
    launch: '启动',
    register: '寄存器',
  },
  rest: {
    '{#count} others': '其余 {count} 项',
  },
}
