export default {
  kernel: {
    "Case 6, bank conflicts: each thread fills a row of a 64 x 32 array, and adds up another thread's.":
      '案例 6，bank 冲突：每个线程填写 64 x 32 数组的一行，并对另一个线程的行求和。',
    'A column lies in one bank, so both transactions of a wave conflict 32 ways.':
      '一列位于同一个 bank，因此一个 Wave 的两次事务都有 32 路冲突。',
    'A row pitch of 33 spreads a column over all banks, and takes more shared memory.':
      '行距取 33 使一列分散到所有 bank，但占用更多共享内存。',
    'The array lies column by column.': '数组按列存放。',
    'Column XOR (row mod 32) spreads a column over all banks, in the same space.':
      '列号异或（行号 mod 32）使一列分散到所有 bank，且不多占空间。',
    'Case 4, coalescing: copies the x of each point.': '案例 4，合并访存：拷贝每个点的 x。',
    'An array of {fields}. A load uses a third of each line.':
      '{fields} 的数组。一次加载只用到每个 Cache 行的三分之一。',
    'One array for each field. A load uses all of each line.':
      '每个字段一个数组。一次加载用满每个 Cache 行。',
    'C = A x B on the matrix units, with B held column by column.':
      '在矩阵单元上计算 C = A x B，B 按列存放。',
    'Tiles lie in shared memory row by row, and each lane writes its own results.':
      '分块按行存放在共享内存中，每个 Lane 写出自己的结果。',
    'The chunks of each row are permuted, which ends the bank conflicts.':
      '重排每行中的小块，消除 bank 冲突。',
    'Results also pass through shared memory, and leave in whole lines.':
      '结果也经过共享内存，按完整的 Cache 行写出。',
    'The next tiles also load during the multiplication, and blocks run in groups that share the L2.':
      '此外，在乘法期间加载后续分块，线程块分组执行以共用 L2。',
    'Blocks walk down this many rows of tiles before they move right.':
      '线程块向下遍历这么多行分块后再向右移动。',
    'Case 1, the tail of the grid: a 384 x 384 x 128 GEMM on 4 processors.':
      '案例 1，网格的尾部效应：4 个处理器上的 384 x 384 x 128 GEMM。',
    '9 blocks of 128 x 128. One processor gets three, so at most 75% are in use.':
      '9 个 128 x 128 的线程块。有一个处理器分到三个，因此利用率至多 75%。',
    '18 blocks of 128 x 64, which use up to 90%.': '18 个 128 x 64 的线程块，利用率可达 90%。',
    'Case 7, latency hiding: each wave loads, computes for a third as long as the load took, and repeats.':
      '案例 7，时延隐藏：每个 Wave 先加载，再用加载耗时的三分之一做计算，如此反复。',
    'One wave on each scheduler, whose vector unit works a quarter of the time.':
      '每个调度器一个 Wave，其矢量单元只有四分之一的时间在工作。',
    'Four waves on each scheduler. One computes while three wait.':
      '每个调度器四个 Wave，一个计算时另外三个等待。',
    'On each scheduler.': '每个调度器上的数量。',
    'Vector instructions for each load.': '每次加载对应的矢量指令数。',
    'Case 2, occupancy: y = exp(x), compiled with many registers or with few.':
      '案例 2，占用率：y = exp(x)，编译时使用较多或较少的寄存器。',
    '152 registers allow 3 waves on a scheduler, too few to keep the memory busy.':
      '152 个寄存器时每个调度器只能容纳 3 个 Wave，不足以让内存保持忙碌。',
    '64 registers allow all 8.': '64 个寄存器时可容纳全部 8 个。',
    'Of a block.': '每个线程块的数量。',
    'Shared memory that each block holds and does not use.': '每个线程块占用但不使用的共享内存。',
    'Case 5, partial writes: packs three arrays into one array of {fields}.':
      '案例 5，部分写：把三个数组打包成一个 {fields} 的数组。',
    'Each store writes one field, and so a third of every ECC unit that it touches.':
      '每次存储只写一个字段，即所触及的每个 ECC 单元的三分之一。',
    'The points are put together in shared memory, and each store fills its units.':
      '先在共享内存中拼好各点，每次存储都写满其 ECC 单元。',
    'Case 3, private memory: each thread fills a small array, and picks one entry by a run-time index.':
      '案例 3，私有内存：每个线程填写一个小数组，再按运行时下标取出一项。',
    'The index is not known to the compiler, so the array lies in private memory.':
      '编译器不知道下标，因此数组位于私有内存。',
    'Every index is a constant and a select picks the entry, so the array stays in registers.':
      '下标都是常量，用 select 取值，因此数组留在寄存器中。',
    'The sum of each row. A wave takes a row, and halves its lanes until one is left.':
      '对每行求和。一个 Wave 处理一行，Lane 数逐次减半，直到剩下一个。',
    'Lanes exchange registers: 6 steps in a wave of 64, and 5 in a wave of 32.':
      'Lane 之间交换寄存器：Wave 宽 64 时需 6 步，宽 32 时需 5 步。',
    'Each step goes through shared memory, with a barrier.': '每一步都经过共享内存，并带一次屏障。',
    'z = x + y': '逐元素加法 z = x + y',
    'Each thread adds one element.': '每个线程计算一个元素。',
    'Each thread moves 16 bytes at once, so fewer waves keep more in flight.':
      '每个线程一次搬运 16 字节，较少的 Wave 即可保持更多在途数据。',
  },
  bound: {
    launch: '启动',
    'host link': 'Host 链路',
    'wave launch': 'Wave 启动',
    memory: '内存',
    cache: 'Cache',
    'scalar ALU': '标量 ALU',
    'vector ALU': '矢量 ALU',
    'matrix units': '矩阵单元',
    'global throughput': '全局内存吞吐',
    'global latency': '全局内存时延',
    'shared throughput': '共享内存吞吐',
    'shared latency': '共享内存时延',
    'cycles on the {pipe} pipe / units': '{pipe} 流水的周期数 / 单元数',
    "a lone wave's time with its waits for {pipe} memory × waves / resident waves":
      '单个 Wave 的耗时（含等待 {pipe} 内存）× Wave 数 / 驻留 Wave 数',
    'the time of an empty kernel': '空核函数的耗时',
    'bytes from the host / its rate': '来自 Host 的字节数 / 其速率',
    'waves × cycles to start one / processors': 'Wave 数 × 启动一个所需的周期数 / 处理器数',
    'bytes that no cache can save, and partial writes / its rate': 'Cache 无法省去的字节数及部分写 / 其速率',
    'bytes of all lines that are touched / its rate': '触及的所有 Cache 行的字节数 / 其速率',
  },
}
