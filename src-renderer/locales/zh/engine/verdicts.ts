export default {
  text: {
    '{what:bottleneck} runs at {#share} of its ceiling; from {#threshold} a kernel is bound.':
      '{what} 达到其上限的 {share}；达到 {threshold} 即判为 Bound。',
    'The busiest, {pipe}, is busy for {share} of the time, under the {threshold} of a full pipeline.':
      '最忙的 {pipe} 只有 {share} 的时间在工作，低于满流水的 {threshold}。',
    '{pipe} is busy for {share} of the time, but works at {efficiency} of its peak. Most of its work is {name}.':
      '{pipe} 有 {share} 的时间在工作，但效率只有峰值的 {efficiency}。其主要工作是 {name}。',
    '{pipe} is busy for {share} of the time with bookkeeping, such as handing out instructions.':
      '{pipe} 有 {share} 的时间忙于分发指令等事务性工作。',
    'The capture has no pipe times, so no operator can be judged. Profile at level 1 or higher, with the PipeUtilization metrics.':
      '性能数据中没有流水耗时，无法诊断任何算子。请用 Level 1 或更高级别并开启 PipeUtilization 指标采集。',
    'The capture has no shapes, so a bound pipe cannot be told from an inefficient one. Record shapes to tell them apart.':
      '性能数据中没有 Shape，无法区分流水是达到上限还是效率低。请在采集时记录 Shape。',
    'An operator table counts neither vector operations nor the real traffic: bytes come from shapes, and a busy vector unit is taken to be at its peak. "msprof op" counts both for one kernel.':
      '算子表既不统计矢量运算量，也不统计实际搬运量：字节数由 Shape 推算，忙碌的 Vector 单元按峰值计。“msprof op”可对单个核函数统计这两项。',
    'Operators without pipe times, such as those on the AI CPU, have no verdict.':
      '没有流水耗时的算子（如 AI CPU 算子）没有结论。',
    'The capture does not say which chip it ran on, so no peaks are known. Choose a chip to get them.':
      '性能数据未注明芯片，因此峰值未知。请选择一款芯片。',
    'The work of {names} is not recorded. Busy time stands in for it, so such a pipe may be inefficient where it shows as bound.':
      '{names} 的工作量未记录，以忙碌时间代替，因此显示为 Bound 的流水也可能只是效率低。',
    'The capture has no shapes for this operator, so its bytes and operations are not known. Record shapes to get them.':
      '性能数据中没有该算子的 Shape，其字节数和运算量未知。请在采集时记录 Shape。',
    'Bytes and operations come from the shapes. Data that is loaded twice therefore shows as inefficiency, and all data is taken to cross the memory link, though some may have been in the cache. "msprof op" counts the real traffic.':
      '字节数和运算量由 Shape 推算。因此重复搬入会表现为效率低，且所有数据都按经过内存链路计，尽管部分可能已在 Cache 中。“msprof op”统计的是实际搬运量。',
    'The cores have uneven work: on the busiest, {pipe} is busy for {share} of the time. The figures are means over the cores.':
      '各核负载不均：在最忙的核上，{pipe} 有 {share} 的时间在工作。这里的数据是各核的平均值。',
    "The kernel runs on {used} of the chip's {#count} {kind}cores. The ceilings are those of the cores that run.":
      '核函数使用了芯片 {count} 个 {kind}核中的 {used} 个。上限按实际使用的核计算。',
    'No pipe does any work.': '没有任何流水在工作。',
    'No remedies were tried, because the loops of this kernel are too long to sample. Write them with range().':
      '该核函数的循环太长且无法采样，因此未试验任何优化手段。请用 range() 编写循环。',
    '{one:access} {=first:verb} byte {#address} of {memory} and {other:access} {=second:verb} it, with nothing to order them.':
      '{one} {first} {memory} 的第 {address} 字节，{other} 也{second}该字节，两者之间没有任何同步。',
    '{one:access} reads byte {#address} of {memory}, which nothing has written.':
      '{one} 读取 {memory} 的第 {address} 字节，但该字节从未被写入。',
    '{one:access} updates byte {#address} of {memory}, which nothing has written.':
      '{one} 更新 {memory} 的第 {address} 字节，但该字节从未被写入。',
    "Flag {flag:access} is still set when the kernel ends, so the next kernel's first wait would pass too early.":
      '同步标志 {flag} 在核函数结束时仍处于置位状态，下一个核函数的第一次等待会过早通过。',
    '{one:access} and {other:access} touch byte {#address} of {memory}, and nothing orders them.':
      '{one} 与 {other} 都访问 {memory} 的第 {address} 字节，两者之间没有任何同步。',
    '{one:access} and {other:access} touch byte {#address} of {memory}, and no twait on the {traffic} orders them.':
      '{one} 与 {other} 都访问 {memory} 的第 {address} 字节，两者之间缺少针对 {traffic} 的 twait。',
    '{one:access} and {other:access} touch the same shared memory with no barrier between them.':
      '{one} 与 {other} 访问同一处共享内存，两者之间没有屏障。',
  },
  bottleneck: {
    'Link {link}, which {pipe} waits for,': '{pipe} 所等待的链路 {link}',
  },
  access: {
    '{instruction} on {pipe} of {core}': '{instruction}（{core}，{pipe}）',
    '{instruction} on {pipe} of {core} ({place})': '{instruction}（{core}，{pipe}，{place}）',
  },
  verb: {
    reads: '读取',
    writes: '写入',
    updates: '更新',
  },
}
