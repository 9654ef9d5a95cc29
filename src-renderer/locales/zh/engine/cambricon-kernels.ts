export default {
  kernel: {
    'z = x + y, from a scalar loop to vectors on every cluster.':
      'z = x + y，从标量循环到所有 Cluster 上的矢量计算。',
    'One core adds element by element.': '单核逐个元素相加。',
    'One core adds each tile with __bang_add.': '单核用 __bang_add 逐块相加。',
    'Every cluster takes a share, and the compiler pipelines the loop.':
      '每个 Cluster 分担一部分，由编译器对循环做软流水。',
    'Integers need the MLU370': '整数类型需要 MLU370',
    'z = x / y by scalar divides, on one core and on all.': '用标量除法计算 z = x / y，分单核与全部核两种。',
    'A BLOCK task: one core.': 'BLOCK 任务：单核。',
    'The widest UNION task of the chip.': '该芯片最宽的 UNION 任务。',
    'The sums of 64 columns in half precision. --check reports the error of each way.':
      '以半精度对 64 列求和。--check 会报告每种方法的误差。',
    'Adds each row to the sums. The error grows with the root of their number.':
      '逐行累加。误差随行数的平方根增长。',
    'Carries the rounding error along: four operations a row, and an error of two roundings.':
      '携带舍入误差做补偿：每行四次运算，误差相当于两次舍入。',
    'C[m, n] = A[m, k] x B, with B stored as [n, k] and C in fp32.':
      'C[m, n] = A[m, k] x B，B 按 [n, k] 存储，C 为 fp32。',
    'One core, and one __bang_mlp for each row of A.': '单核，A 的每一行调用一次 __bang_mlp。',
    'One core, and one 1 x 1 convolution for each tile.': '单核，每个分块做一次 1 x 1 卷积。',
    'Convolutions on every cluster, pipelined.': '在所有 Cluster 上做卷积，并使用软流水。',
    'Floats need the MLU370': '浮点类型需要 MLU370',
    'The sum of a vector on the four cores of one cluster.': '在一个 Cluster 的四个核上对向量求和。',
    'The partial sums meet in GDRAM.': '部分和在 GDRAM 中汇总。',
    "They meet in the cluster's SRAM.": '部分和在 Cluster 的 SRAM 中汇总。',
    'y[c] = x[c] times the sum of the rows of w: every cluster c needs every row.':
      'y[c] = x[c] 乘以 w 各行之和：每个 Cluster c 都需要每一行。',
    'Each cluster loads every row from GDRAM.': '每个 Cluster 都从 GDRAM 搬入每一行。',
    'Each loads one row, and the rows go round from SRAM to SRAM.': '各自搬入一行，再在 SRAM 之间轮转。',
    'w has this many rows for each cluster': 'w 中每个 Cluster 对应的行数',
    'y = relu(scale x), as two kernels and as one.': 'y = relu(scale x)，分两个核函数与一个核函数两种。',
    'One kernel scales into GDRAM, and a second applies the ReLU.':
      '一个核函数缩放后写入 GDRAM，另一个再做 ReLU。',
    'One kernel does both while the tile is in NRAM.': '一个核函数趁分块还在 NRAM 中完成两步。',
    'y = sigmoid(x) on one core, with and without pipelining.': '单核上的 y = sigmoid(x)，分有无软流水两种。',
    'Load, compute and store take turns.': '搬入、计算和搬出轮流进行。',
    'The compiler overlaps them across iterations.': '编译器使它们跨迭代重叠。',
    'The same options, but a buffer of over half of NRAM loses the pipelining.':
      '选项相同，但缓冲区超过 NRAM 的一半，软流水因而失效。',
    'Asynchronous copies, two buffers and a sync in each step.': '异步搬运，两块缓冲区，每步同步一次。',
    'A host copies chunks to an MLU, doubles them there and copies them back.':
      'Host 把数据分块拷到 MLU，乘以 2 后再拷回。',
    'Copies in, kernels and copies out each have a queue, with notifiers between them.':
      '拷入、核函数和拷出各用一个队列，彼此用 Notifier 同步。',
    'The same, captured once and invoked for the price of one launch.':
      '同上，但只捕获一次，以一次下发的开销调用。',
  },
}
