export default {
  text: {
    'Tuning a vector add': '矢量加法调优',
    'Double buffering hides the adds behind the copies; bypassing L2 then spares HBM the write-backs.':
      'Double Buffer 用搬运掩盖加法；再绕过 L2，省去对 HBM 的写回。',
    'Add_ReLU: from a serial loop to a full store pipe': 'Add_ReLU：从串行循环到搬出流水满载',
    'A buffer for the results lets loads overlap stores; hoisting the constant then shortens each load.':
      '为结果单独分配缓冲区，使搬入与搬出重叠；再把常量提到循环外，缩短每次搬入。',
    'AvgPool: raising repeat': 'AvgPool：增大 repeat',
    'The vector unit is always busy and does little, until one instruction covers a row of pixels.':
      'Vector 单元一直很忙却做得很少，直到一条指令能覆盖一整行像素。',
    'Bus contention on the Ascend 310': '昇腾 310 上的总线争用',
    'A load has the bus alone, then shares it with a store, then has it alone again.':
      '一次搬入先独占总线，随后与一次搬出共享，最后再次独占。',
    'Depthwise convolution in four steps': '四步优化 Depthwise 卷积',
    'An earlier load, no barriers, ping-pong buffers and one copy per plane take it from Insufficient Parallelism to MTE Bound.':
      '提前搬入、去掉屏障、乒乓缓冲、每个平面一次搬运，使它从并行度不足变为 MTE Bound。',
    'Tuning a matmul': '矩阵乘调优',
    'From one buffer at every level to a kernel that keeps the cube busy.':
      '从每级只有一块缓冲区，到让 Cube 持续忙碌。',
    'MoE dispatch across two servers': '跨两台服务器的 MoE Dispatch',
    'A token crosses to the other server once for each expert, or once in all.':
      'Token 或为每个专家各跨机一次，或总共只跨机一次。',
    'Deformable attention: backward': '可变形注意力：反向',
    'Scatter fusion halves the atomic copies, and staggering keeps the shared atomic path at work.':
      'Scatter 融合使原子搬运减半，错峰执行让共享的原子通路持续工作。',
    'Deformable attention: forward': '可变形注意力：正向',
    'Gather fusion halves the gathers, and adaptive vector length spreads the fixed cost of each instruction.':
      'Gather 融合使 Gather 次数减半，自适应矢量长度摊薄每条指令的固定开销。',
    'AllGather with MultiWrite': '使用 MultiWrite 的 AllGather',
    "Two groups of four in one server borrow each other's idle links, with duplicates and without.":
      '同一服务器内的两个四卡通信域互借空闲链路，分有重复数据和无重复数据两种情况。',
    'Pdist: three regimes': 'Pdist：三种瓶颈',
    'One kernel, limited by scalar dispatch, then by the vector pipe, then by memory as its input grows.':
      '同一个核函数随着输入增大，依次受限于标量分发、Vector 流水和内存。',
    'Pdist: reductions and reuse': 'Pdist：归约与复用',
    "The library's reduction waits for the scalar unit at every pair; loading row i again doubles the traffic.":
      '库的归约在每一对行上都要等待标量单元；重复搬入第 i 行使搬运量翻倍。',
    'TensorEngine: fusing a chain': 'TensorEngine：融合计算链',
    'Five element-wise calls as five operators, and as one whose intermediates stay in UB.':
      '五次逐元素调用分别作为五个算子，以及融合为中间结果留在 UB 的一个算子。',
    'Tensor-parallel matmul and AllReduce on 8 chips': '8 卡张量并行的矩阵乘与 AllReduce',
    'The AllReduce follows the whole matmul, or runs band by band beside it.':
      'AllReduce 或在整个矩阵乘之后执行，或按条带与之并行。',
    'W4A16 matmul: Split-K and the trip through GM': 'W4A16 矩阵乘：Split-K 与经 GM 的往返',
    'Split-K fills idle cube cores, but dequantised weights pass through GM. The last run has a direct path instead.':
      'Split-K 用上了空闲的 Cube 核，但反量化后的权重要经过 GM。最后一条记录改用直连通路。',
    'Tuning a matmul on the MLU270': 'MLU270 上的矩阵乘调优',
    'One convolution starts the matrix unit once where a loop of mlp starts it for every row; then every cluster takes a share, pipelined, until DRAM is the limit.':
      'mlp 循环每行都要启动矩阵单元，而一次卷积只启动一次；随后各 Cluster 分担并使用软流水，直到 DRAM 成为瓶颈。',
    'The PPL add ladder on the BM1690': 'BM1690 上 PPL 加法的逐级优化',
    'Full lanes and pipelining gain little while one DMA engine is the limit; eight cores bring eight of them.':
      '单个 DMA 引擎是瓶颈时，填满 Lane 和流水化收益很小；八个核则带来八个 DMA 引擎。',
    'TileCore: hiding the copies of a GEMM': 'TileCore：掩盖 GEMM 的搬运',
    'Two buffers hide a copy only if the chunk is deep enough; four hide that of a shallow chunk too.':
      '两块缓冲区只有在分块足够深时才能掩盖搬运；四块则连较浅分块的搬运也能掩盖。',
    'TileCore: removing register stalls': 'TileCore：消除寄存器阻塞',
    'Unrolling, a second column and loads in the order of use each remove one kind of wait from TMAC.':
      '循环展开、增加第二列、按使用顺序加载，各消除 TMAC 的一种等待。',
    'Seven ways to slow a GPU': '拖慢 GPU 的七种方式',
    "Each of MetaX's seven cases, before and after its remedy.": '沐曦的七个案例，各自优化前后的对比。',
    'Tuning a GEMM on a GPU': 'GPU 上的 GEMM 调优',
    'From bank conflicts and partial writes to matrix units that never rest.':
      '从 bank 冲突和部分写，到矩阵单元持续工作。',
  },
}
