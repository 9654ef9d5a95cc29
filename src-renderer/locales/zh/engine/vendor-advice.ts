export default {
  text: {
    'Keep {names:names} in SRAM': '把 {names} 留在 SRAM 中',
    'The cores of a cluster can exchange data there, with __sync_cluster between writing and reading.':
      '同一 Cluster 的各核可以在那里交换数据，写和读之间用 __sync_cluster 同步。',
    'The cores of a cluster can exchange data there in a UNION task, with __sync_cluster between writing and reading.':
      '在 UNION 任务中，同一 Cluster 的各核可以在那里交换数据，写和读之间用 __sync_cluster 同步。',
    'The kernel passes {names:names} through GDRAM, and it would fit the {bytes} of SRAM.':
      '核函数经 GDRAM 传递 {names}，而 {bytes} 的 SRAM 足以容纳它。',
    'Rotate {name} between the clusters': '在 Cluster 之间轮转 {name}',
    'Let each cluster load one piece, and pass the pieces on with SRAM2SRAM copies to the next cluster.':
      '让每个 Cluster 只搬入一份，再用 SRAM2SRAM 搬运传给下一个 Cluster。',
    '{count} loads fetch from GDRAM what another cluster loads too.':
      '有 {count} 次搬入从 GDRAM 读取了其他 Cluster 也在读取的数据。',
    'Replace the loop of __bang_mlp by one __bang_conv': '用一次 __bang_conv 代替 __bang_mlp 循环',
    'Treat the rows as the pixels of a 1 x 1 convolution, so that the matrix unit starts once for all of them.':
      '把各行当作 1 x 1 卷积的像素，使矩阵单元只需启动一次。',
    'Each __bang_mlp spends {share} of its time starting.': '每次 __bang_mlp 有 {share} 的时间花在启动上。',
    'Make C a multiple of the number of lanes': '让 C 成为 Lane 数的整数倍',
    'Channels are spread over the lanes, so reshape the data to fill them, and put the rest on W.':
      '通道分布在各 Lane 上，因此请重排数据以填满 Lane，其余放到 W 维。',
    '{name} keeps {share} of the lanes busy.': '{name} 只用到 {share} 的 Lane。',
    'Have the loop pipelined': '让循环实现软流水',
    'Run the DMA and the TPU in parallel': '让 DMA 与 TPU 并行',
    '{remedy:text} The bound is the time of the busiest pipe.': '{remedy}上限按最忙流水的耗时计算。',
    '{remedy:text} The bound is for equal shares, as far as the memory keeps up.':
      '{remedy}上限按均分且内存跟得上计算。',
    "Meet the compiler's conditions, or overlap the stages yourself with __memcpy_async and syncs.":
      '满足编译器的条件，或用 __memcpy_async 和同步自行重叠各阶段。',
    'Launch a UNION task, or more tasks, and give each its share by taskId.':
      '启动 UNION 任务或更多任务，并按 taskId 分配工作。',
    'Start its body with enable_pipeline(), and leave room for a second copy of what it loads and stores.':
      '在循环体开头调用 enable_pipeline()，并为其搬入搬出的数据留出第二份空间。',
    'Raise the number of cores, and give each its share by get_core_index().':
      '增加核数，并按 get_core_index() 分配工作。',
    'With two sets of buffers, put the next load, this computation and the last store between parallel_enable and parallel_disable.':
      '使用两组缓冲区，把下一次搬入、本次计算和上一次搬出放在 parallel_enable 与 parallel_disable 之间。',
    'Copies and computing take turns, because {reason:serialLoop}.': '搬运与计算轮流进行，因为{reason}。',
    'The loop at line {line} is not pipelined: {reason:serialLoop}.':
      '第 {line} 行的循环未实现软流水：{reason}。',
    'Spread the work over all {count} cores': '把工作分到全部 {count} 个核上',
    '{count} of them work{plural}, and the memory is busy for {share} of the time.':
      '其中只有 {count} 个在工作，内存有 {share} 的时间忙碌。',
    'Case 1, tail of the grid: use more, smaller blocks': '案例 1，网格的尾部效应：使用更多、更小的线程块',
    'Choose tiles that make the number of blocks a multiple of {count}, or many times that.':
      '选择合适的分块，使线程块数是 {count} 的整数倍，或远大于它。',
    'Of {blocks} blocks on {processors} processors the busiest gets {most}, so at most {share} of them are in use.':
      '{blocks} 个线程块分到 {processors} 个处理器上，最忙的分到 {most} 个，因此利用率至多 {share}。',
    'Case 2, occupancy: let a processor hold more waves': '案例 2，占用率：让处理器容纳更多 Wave',
    'Use at most {cuts:occupancy}, so that {waves} waves fit.': '最多使用 {cuts}，以容纳 {waves} 个 Wave。',
    'A processor holds {waves} of {most} waves ({share}), limited by {limits:occupancy}.':
      '一个处理器最多可容纳 {most} 个 Wave，现在只有 {waves} 个（{share}），受限于{limits}。',
    'Case 3, private memory: keep arrays in registers': '案例 3，私有内存：把数组留在寄存器中',
    'Index arrays by constants and pick with a select, inline calls, and unroll less where registers spill.':
      '用常量下标访问数组并用 select 取值，内联函数调用，寄存器溢出时减少循环展开。',
    'Each thread has {bytes} of private memory, which moves {moved} through the cache.':
      '每个线程有 {bytes} 的私有内存，共有 {moved} 经过 Cache。',
    'Case 4, coalescing: let neighbouring lanes read neighbouring bytes':
      '案例 4，合并访存：让相邻的 Lane 读取相邻的字节',
    'Keep each field in an array of its own, align rows to cache lines, or read whole lines into shared memory.':
      '每个字段单独成数组，把行对齐到 Cache 行，或把整个 Cache 行读入共享内存。',
    'The loads of {tensor} use {share} of the lines that they fetch.':
      '对 {tensor} 的加载只用到所取 Cache 行的 {share}。',
    'Case 5, partial writes: fill aligned {bytes} B with each store':
      '案例 5，部分写：每次存储写满对齐的 {bytes} B',
    'Put the results together in shared memory, and write them from there in whole, aligned rows.':
      '先在共享内存中拼好结果，再按完整且对齐的行写出。',
    'The stores to {tensor} make {count} read-modify-writes, each of which blocks a memory channel.':
      '对 {tensor} 的存储造成 {count} 次读-改-写，每次都会阻塞一个内存通道。',
    'Case 6, bank conflicts: spread the lanes over the banks':
      '案例 6，bank 冲突：把各 Lane 分散到不同的 bank',
    'Pad each row, transpose the array, or XOR the column with the row.':
      '填充每一行，转置数组，或将列号与行号异或。',
    'A {name} conflicts {ways} ways, and takes {cycles} cycles where {least} would do.':
      '一次 {name} 有 {ways} 路冲突，耗时 {cycles} 个周期，而本来 {least} 个就够。',
    'Case 7, latency hiding: keep more loads in flight': '案例 7，时延隐藏：保持更多在途加载',
    'The rate is the loads in flight over their latency, and the peak needs {factor} times as many. Run more waves, load more bytes with each lane, or load earlier.':
      '速率等于在途加载量除以时延，达到峰值需要现在的 {factor} 倍。请运行更多 Wave，让每个 Lane 加载更多字节，或提前加载。',
    'A scheduler has {waves} resident waves, which wait for global memory {share} of the time.':
      '每个调度器驻留 {waves} 个 Wave，它们有 {share} 的时间在等待全局内存。',
    'Set {name} to {=value}. {advice:text}': '把 {name} 设为 {value}。{advice}',
    'Unroll the loop {count} times': '把循环展开 {count} 次',
    'Unroll the loop {factor} times as far': '把循环展开到现在的 {factor} 倍',
    'Use {#count} buffers': '使用 {count} 块缓冲区',
    'Give each step its own operand registers, so that loads need not wait for the MMA before them.{more:afterword}':
      '让每一步使用自己的操作数寄存器，使加载不必等待前一条 MMA。{more}',
    'Refilling a register takes {refill} cycles, and the MMAs between two uses of it take {between}, so the formula asks for {=needed} {unit:steps}. The kernel uses {used} of {count} registers.':
      '重新加载一个寄存器需要 {refill} 个周期，而两次使用之间的 MMA 耗时 {between} 个周期，因此按公式需要 {needed} {unit}。核函数使用了 {count} 个寄存器中的 {used} 个。',
    'A chunk of {bytes} takes {copy} cycles to copy and {multiply} to multiply. The kernel has {buffers} of them in {local} of local memory.':
      '一个 {bytes} 的分块搬运需要 {copy} 个周期，计算需要 {multiply} 个周期。核函数在 {local} 的本地内存中放了 {buffers} 块。',
    'With b buffers, a copy has the time of b - 1 chunks of compute to arrive.{more:afterword}':
      '有 b 块缓冲区时，一次搬运可以用 b - 1 个分块的计算时间来完成。{more}',
    'Copy chunks {depth} deep in K': '按 K 方向深度 {depth} 分块搬运',
    'Make each chunk {factor} times as deep': '把每个分块加深到 {factor} 倍',
    'A deeper chunk gives the next copy more compute to hide behind.{more:afterword}':
      '分块越深，可用来掩盖下一次搬运的计算就越多。{more}',
    'Accumulate two columns in turn': '交替累加两列',
    'Alternate between two result tiles, so that one is multiplied while the output of the other drains.':
      '在两个结果分块之间交替，一个做乘法时另一个输出结果。',
    'MMAs wait for the output of the last MMA into the same tile (RAW on the result).':
      'MMA 在等待写入同一分块的上一条 MMA 的输出（结果上的写后读依赖）。',
    'Load operands in the order of their use': '按使用顺序加载操作数',
    'Loads issue in order, so put each where the MMAs first need it, not all of one matrix before the other.':
      '加载按序发射，因此应把每次加载放在 MMA 首次需要它的位置，而不是加载完一个矩阵再加载另一个。',
    '{share} of the loads go before one that is needed sooner, and MMAs wait {time} for operands.':
      '{share} 的加载排在了更早需要的加载之前，MMA 等待操作数共 {time}。',
    'Spread the addresses over the ports': '把地址分散到各端口',
    "Add an offset of one port's width to each batch, so that the addresses of one access differ in their port bits.":
      '为每个 batch 加上一个端口宽度的偏移，使同一次访问的各地址的端口位不同。',
    'The requests of an access meet on a few ports, and each port serves one a cycle.':
      '一次访问的请求集中在少数端口上，而每个端口每周期只处理一个。',
    'Run the other work on the second core': '在第二个核上执行其他工作',
    'Where it does not need the product, give the elementwise work to the second core, which issues beside the first.':
      '把不依赖乘积的逐元素计算交给第二个核，它可与第一个核同时发射。',
    'One core issues {matrix} of matrix work and {other} of work for other units.':
      '一个核发射了 {matrix} 的矩阵计算和 {other} 的其他单元的工作。',
    'Split the work evenly among the PEs': '在各 PE 之间均分工作',
    'Split along the side that has more chunks, or make the chunks smaller. Splitting K would need a reduction.':
      '沿分块较多的一维切分，或减小分块。切分 K 则需要归约。',
    'The mean PE has {share} of the matrix work of the busiest.':
      '各 PE 的平均矩阵计算量是最忙 PE 的 {share}。',
  },
  steps: {
    steps: '步',
    'times the steps': '倍的步数',
  },
  afterword: {
    ' Only {count} registers can be loading at once; staging the operands in local memory lifts that limit.{more:afterword}':
      '同时处于加载中的寄存器最多 {count} 个；把操作数暂存在本地内存可解除这一限制。{more}',
    ' At {#value}: {error}': '取 {value} 时：{error}',
  },
  occupancy: {
    '{first:occupancy} and {rest:occupancy}': '{first}、{rest}',
    '{#count} registers per thread and {rest:occupancy}': '{count} 个寄存器（每线程）、{rest}',
    '{#count} registers per thread': '{count} 个寄存器（每线程）',
    '{#bytes} of shared memory per block': '{bytes} 共享内存（每线程块）',
    '{#count} scalar registers': '{count} 个标量寄存器',
    registers: '寄存器',
    'scalar registers': '标量寄存器',
    'shared memory': '共享内存',
    waves: 'Wave 数',
    blocks: '线程块数',
  },
  serialLoop: {
    'the kernel is not compiled with -O2 or higher and -fno-unroll-loops':
      '核函数未使用 -O2 或更高级别加 -fno-unroll-loops 编译',
    'the kernel takes {used} bytes of NRAM, which is not under half of {size}':
      '核函数占用 {used} 字节 NRAM，不小于 {size} 的一半',
    'it has a branch': '循环中有分支',
    'an NRAM address depends on the loop variable': '有 NRAM 地址依赖循环变量',
    'its step through memory is not constant': '其访存步长不是常量',
    'it does scalar work on memory': '循环中有访问内存的标量计算',
    'its body is too long': '循环体太长',
    'it holds another loop': '其中嵌套了另一个循环',
    'its body is not in the order load, compute, store': '循环体不是搬入、计算、搬出的顺序',
    'an iteration has only one stage': '一次迭代只有一个阶段',
    'it loads what the iteration before stores': '它搬入的是上一次迭代搬出的数据',
    'its copies change buffers between iterations': '其搬运在迭代之间更换缓冲区',
    '{memory} has no room for second buffers': '{memory} 放不下第二份缓冲区',
    'a buffer that it loads or stores carries data from one iteration to the next':
      '其搬入或搬出的缓冲区在迭代之间传递数据',
    'the loop has no enable_pipeline()': '循环中没有 enable_pipeline()',
    'in serial mode every operation waits for the one before it': '串行模式下每个操作都要等待前一个',
  },
}
