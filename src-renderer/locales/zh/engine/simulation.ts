export default {
  text: {
    "A pipe's queue is finite, and a full one stops dispatch.": '流水的指令队列有限，队列满时分发停止。',
    'Global memory is reached through a write-back cache.': '经由写回式 Cache 访问 Global Memory。',
    'Handing an instruction to its pipe takes time.': '把指令分发到流水需要时间。',
    'A flag or a cross-core signal takes time to arrive.': '同步标志或核间信号需要时间才能到达。',
    'Operands that meet in one bank are read in turn.': '位于同一 bank 的操作数只能依次读取。',
    'A full link is divided anew only between data segments.': '满载的链路只在数据段之间重新分配带宽。',
    'Cores start one after another.': '各核依次启动。',
    'Links carry less than their rated speed, and a bitmap of over 64 ranks spends payload.':
      '链路达不到标称速率，且超过 64 个 Rank 的位图会占用载荷。',
    'Data takes time to cross each link.': '数据经过每条链路都需要时间。',
    'A rank forwards in software, packet by packet, and must wake first.':
      'Rank 用软件逐个报文转发，且须先被唤醒。',
    'A collective takes time to start once every rank has joined.':
      '所有 Rank 到齐后，集合通信还需要时间启动。',
    'The host takes time to put work on a queue.': 'Host 把任务下发到队列需要时间。',
    "The launched kernels run with all effects of their own chip's simulation.":
      '下发的核函数带着其芯片仿真的全部效应运行。',
    'The formulas give each operation its links and cores alone, and run the steps of a collective in lockstep.':
      '解析公式假定每个操作独占链路和核，且集合通信的各步同步推进。',
    'With every effect off, cores that differ from the representative one, or work that the formulas leave out.':
      '关闭所有效应后的差距，来自与代表核不同的核，或公式未计入的工作。',
    'The other causes were measured on a small sample of this long run; this is what the sample missed.':
      '其他原因是在这次长运行的一小段采样上测得的；此项是采样遗漏的部分。',
    'The cores share more data than the cache holds, so this extrapolated time can be tens of percent from an exact run.':
      '各核共享的数据超出 Cache 容量，因此外推的耗时可能与精确仿真相差百分之几十。',
    'The timeline holds only the start of this long run. The totals cover all of it.':
      '这次运行较长，时间线只保留开头部分；各项总计涵盖全程。',
    'The kernel issued {count} instructions in loops that cannot be sampled, and was ended. If it does end, write its long loops with range(), or ask for an exact run.':
      '核函数在无法采样的循环中发射了 {count} 条指令，已被终止。如果它确实会结束，请用 range() 编写长循环，或选择精确仿真。',
    'The kernel used more than {size} MiB of memory and was ended.':
      '核函数占用的内存超过 {size} MiB，已被终止。',
    'The kernel issued no instruction for {seconds} s and was ended. Look for a loop that never ends.':
      '核函数 {seconds} s 内未发射任何指令，已被终止。请检查是否有死循环。',
    'The kernel was still running at the time limit of {seconds} s and was ended.':
      '核函数到 {seconds} s 的时限时仍在运行，已被终止。',
    'not validated: {reason:doubt}': '未经验证：{reason}',
    'validated on {#rows} row{plural} {subject:evidence} ({#fitted} fitted): median error {median}, 90th percentile {p90}':
      '已用 {subject} {rows} 行实测数据验证（{fitted} 行参与拟合）：误差中位数 {median}，90 分位 {p90}',
    'checked against a published cycle model, not against silicon, on {#rows} row{plural} {subject:evidence} ({#fitted} fitted): median error {median}, 90th percentile {p90}':
      '仅与公开的周期级模型比对，未与真实芯片比对，使用 {subject} {rows} 行数据（{fitted} 行参与拟合）：误差中位数 {median}，90 分位 {p90}',
    '{call} converts its {=dtype} input to fp16.': '{call} 会把其 {dtype} 输入转换为 fp16。',
    '{call} converts its {=dtype} input to fp16, which loses precision and range.':
      '{call} 会把其 {dtype} 输入转换为 fp16，精度和范围都会损失。',
    'Cancelled.': '已取消。',
    'The Pipescope server does not answer. Is it still running?': 'Pipescope 服务器没有响应。它还在运行吗？',
    '{label:text}; the issue model is checked against a published cycle model, not against silicon':
      '{label}；指令发射模型仅与公开的周期级模型比对，未与真实芯片比对',
    'Two cores share the units of a PE and each skips its own iterations, so their contention is approximate. An exact run settles it.':
      '两个核共用一个 PE 的单元，且各自跳过迭代，因此它们的争用是近似的。精确仿真可以给出定论。',
    'What the steady-state formulas leave out: filling and draining, the order of loads, phases that follow one another, and copies that overlap each other.':
      '稳态公式未计入的部分：流水的填充与排空、加载顺序、先后执行的阶段，以及相互重叠的搬运。',
    'Requests that meet on one memory port are served in turn.': '落在同一内存端口的请求只能依次处理。',
    'Each register that is being loaded holds a tag, and tags are finite.':
      '每个加载中的寄存器占用一个 Tag，而 Tag 数量有限。',
    'An accumulation waits for the output of the last one into the same tile.':
      '累加须等待写入同一分块的上一次累加的输出。',
    "A unit's queue is finite, and a full one stops decoding.": '单元的队列有限，队列满时译码停止。',
    'A copy starts only when every instruction before it has finished.':
      '搬运须等它之前的所有指令完成后才开始。',
    'Data arrives some time after its access has been served.':
      '访问得到处理后，数据还需要一段时间才能到达。',
    'A processor starts its waves one after another.': '处理器依次启动各个 Wave。',
    'A load fetches every cache line that a lane touches, whole.':
      '加载会完整取回 Lane 触及的每个 Cache 行。',
    'With ECC on, a write that fills only part of a unit is a read-modify-write.':
      '开启 ECC 时，未写满一个单元的写入会变成读-改-写。',
    'Lanes that ask one bank for different words are served in turn.':
      '访问同一 bank 中不同字的 Lane 只能依次处理。',
    "A thread's private arrays lie in global memory rather than in registers.":
      '线程的私有数组位于全局内存而非寄存器。',
    'checked against a published cycle model, not against silicon':
      '仅与公开的周期级模型比对，未与真实芯片比对',
    'The launch comes before the work, not beside it.': '启动发生在工作之前，而不是与之并行。',
    'Data leaves the cache and has to be written back or fetched again.':
      '数据被挤出 Cache，需要写回或重新读取。',
    'Some processors get more blocks than others.': '有些处理器分到的线程块比其他的多。',
    'The busiest pipe or link rests while waves start, wait for data or meet at barriers.':
      '在 Wave 启动、等待数据或在屏障处会合时，最忙的流水或链路处于空闲。',
  },
  evidence: {
    'on {chip}': '{chip} 上的',
    'of other kernels on {chip}': '{chip} 上其他核函数的',
  },
  doubt: {
    'there are no published times for {chip}': '{chip} 没有公开的耗时数据',
    'the chip comes from your own file': '芯片来自你自己的文件',
    'figures of the chip were overridden': '芯片参数已被覆盖',
    'effects were switched off': '部分效应已关闭',
  },
  effect: {
    queues: '指令队列',
    l2: 'L2 Cache',
    dispatch: '指令分发',
    'flag-latency': '同步时延',
    'bank-conflicts': 'bank 冲突',
    segments: '数据分段',
    skew: '启动偏差',
    protocol: '协议开销',
    latency: '时延',
    relay: '中继',
    'start-up': '通信启动',
    launch: '任务下发',
    'kernel-effects': '核函数效应',
    imbalance: '负载不均',
    sampling: '采样',
    sharing: '资源共享',
    'port-conflicts': '端口冲突',
    'load-tags': '加载 Tag',
    accumulation: '累加依赖',
    'in-order-commit': '顺序提交',
    'wave-launch': 'Wave 启动',
    'whole-lines': '整行加载',
    'partial-writes': '部分写',
    'private-memory': '私有内存',
    formulas: '公式误差',
    stalls: '阻塞',
    tail: '尾部效应',
  },
  basis: {
    assumed: '假设',
    published: '公开',
    fitted: '拟合',
  },
  stage: {
    'Sizing the program': '正在估计程序规模',
    Simulating: '正在仿真',
    'Simulating: {study:text}': '正在仿真：{study}',
    'Simulating the rows': '正在仿真各行',
    'Simulating the held-out rows': '正在仿真留出的行',
    'Simulating operators': '正在仿真算子',
    Predicting: '正在预测',
    'Screening by prediction': '正在用预测筛选',
    'Splitting the gap': '正在分解差距',
    'Trying remedies': '正在试验优化手段',
    'Looking for hazards': '正在查找隐患',
    'Checking values': '正在校验数值',
    Comparing: '正在对比',
    Storing: '正在保存',
    Exporting: '正在导出',
    'Reading kernels': '正在读取核函数',
    'Reading {name}': '正在读取 {name}',
    Unpacking: '正在解压',
    'Listing the files': '正在列出文件',
    'Looking at the files': '正在识别文件',
    Indexing: '正在建立索引',
    'Choosing kernels': '正在选择核函数',
    'Fetching the output': '正在获取输出',
    'Fetching the output: {size}': '正在获取输出：{size}',
    'Profiling on this machine': '正在本机上采集',
    'Profiling on {host}': '正在 {host} 上采集',
  },
}
