export default {
  kernel: {
    'A GEMM that finishes one tile of C at a time, accumulating along K.':
      '沿 K 累加、每次完成 C 的一个分块的 GEMM。',
    'One register for A and one for B, so each load waits for the MMA before it.':
      'A 和 B 各用一个寄存器，每次加载都要等待前一条 MMA。',
    'Each of several steps has its own registers.': '连续几步各用自己的寄存器。',
    'Accumulates two tiles in turn, and loads all of A before B.': '交替累加两个分块，先加载完 A 再加载 B。',
    'Also loads the tiles in the order in which the MMAs use them.': '此外，按 MMA 使用的顺序加载分块。',
    'A double-buffered GEMM on the PEs of a cluster, which split M or N and share DRAM.':
      '在一个 Cluster 的各 PE 上做双缓冲 GEMM，按 M 或 N 切分并共享 DRAM。',
    'Each PE takes rows of C. A short M leaves PEs idle.': '每个 PE 处理 C 的若干行。M 较小时会有 PE 空闲。',
    'Each PE takes columns of C.': '每个 PE 处理 C 的若干列。',
    'A GEMM by outer products: a column of A times a row of B, into a chunk of C held in registers.':
      '外积式 GEMM：A 的一列乘 B 的一行，累加到寄存器中的一块 C。',
    'Loads the whole column of A, then the row of B.': '先加载 A 的整列，再加载 B 的一行。',
    'Loads the tiles in the order in which the MMAs use them.': '按 MMA 使用的顺序加载分块。',
    'C[m, n] = A[m, k] x B[k, n] in FP16, with the DTE copying chunks of K while TMAC multiplies.':
      'FP16 的 C[m, n] = A[m, k] x B[k, n]，TMAC 做乘法的同时 DTE 沿 K 分块搬运。',
    'Copies a chunk, then multiplies it.': '搬运一块，再计算这一块。',
    'Two buffers, of chunks too shallow to hide a copy.': '两块缓冲区，但分块太浅，无法掩盖搬运。',
    'Two buffers, of chunks whose compute outlasts the next copy.':
      '两块缓冲区，每块的计算时间长于下一次搬运。',
    'Four buffers, which hide the copies of shallow chunks too.': '四块缓冲区，较浅分块的搬运也能掩盖。',
    'Scatters the K vectors of 32 batches, 32 bytes of each per register, to a buffer for each batch.':
      '把 32 个 batch 的 K 向量分散写入各自的缓冲区，每个寄存器含每个 batch 的 32 字节。',
    'The buffers lie a whole number of KiB apart, so all addresses of a store meet on one port.':
      '缓冲区间隔为整数 KiB，因此一次存储的所有地址都落在同一端口。',
    'An extra offset per batch spreads the addresses over the ports.':
      '每个 batch 额外加一个偏移，使地址分散到各端口。',
    'FP16 elements of each batch.': '每个 batch 的 FP16 元素数。',
    'Rows of one MMA.': '一条 MMA 的行数。',
    'Where the loads read. L2B is filled once, at the start.': '加载的数据来源。L2B 只在开始时填充一次。',
    'A GEMM, and beside it y = x + exp(2x) on other data, on one PE.':
      '在一个 PE 上做 GEMM，同时对其他数据计算 y = x + exp(2x)。',
    'One core runs the GEMM and then the other work.': '一个核先做 GEMM，再做其他工作。',
    'The second core runs the other work on TALU and TSFU while the first keeps TMAC busy.':
      '第一个核让 TMAC 保持忙碌，第二个核同时在 TALU 和 TSFU 上做其他工作。',
  },
}
