export default {
  text: {
    '8192 x 8192 FP16 elements added in seven ways, on a chip whose cores and clock match the 910B1.':
      '用七种写法对 8192 x 8192 个 FP16 元素做加法，芯片的核数和频率与 910B1 一致。',
    'An FP16 matrix read into UB by 48 cores, or into L1 by 24, on a chip taken to be the 910B1.':
      '一个 FP16 矩阵由 48 个核读入 UB，或由 24 个核读入 L1，芯片按 910B1 计。',
    'Every ablation of the forward and backward passes. The input is assumed: one query for each pixel, and two thirds of the samples inside their map. That share was read from the backward pass, so its rows count as fitted.':
      '正向和反向的全部消融实验。输入是假设的：每个像素一个 Query，三分之二的采样点落在特征图内。该比例取自反向的数据，因此反向各行算作参与拟合。',
    'Five passes. Each row is the median task time of a distinct operator.':
      '共五遍。每行是一种算子的任务耗时中位数。',
    'From end to end, against unicast, with the relay as fitted to AllGather. Only ratios are published. The model gains too early: its gain at 1k tokens is nearly that at 2k.':
      '端到端与单播对比，中继参数沿用 AllGather 的拟合值。公开的只有比值。模型的收益来得过早：1k Token 时的收益已接近 2k 时。',
    'One step of two ranks. Each row is the median task time of a distinct operator. A row is held out if the CRC-32 of its text is odd.':
      '两个 Rank 的一个迭代。每行是一种算子的任务耗时中位数。文本的 CRC-32 为奇数的行留出。',
    'One step. Each row is the median task time of a distinct operator. A row is held out if the CRC-32 of its text is odd.':
      '一个迭代。每行是一种算子的任务耗时中位数。文本的 CRC-32 为奇数的行留出。',
    'Pairwise distances at three sizes, for four norms and two types. The cost of a counted vector call and that of Power were fitted to the rows so marked.':
      '三种规模、四种范数、两种类型的成对距离。按元素个数调用的矢量接口和 Power 的开销由标记的行拟合得出。',
    'PyTorch matmul in a loop. The times are derived from reported TFLOPS; sizes under 2048 are bound by the host and left out.':
      '循环执行 PyTorch 矩阵乘。耗时由报告的 TFLOPS 换算；小于 2048 的规模受限于 Host，未收录。',
    'The cost of a launch against the number of blocks.': '启动开销随 Block 数的变化。',
    "The leg between the servers, for 16 ranks, 64 experts and top-8. The token size, the port's efficiency and the start-up time were chosen from these rows.":
      '跨机部分，16 个 Rank、64 个专家、top-8。Token 大小、端口效率和启动时间均依据这些行选定。',
    'The paper gives rates. Each time here is the bytes that our microbenchmark moves, divided by that rate.':
      '论文给出的是速率。这里的耗时是我们的微基准搬运的字节数除以该速率。',
    'Two groups of four in one server. Only ratios are published. The three figures of the relay were chosen from the fitted rows.':
      '同一服务器内的两个四卡通信域。公开的只有比值。中继的三个参数依据参与拟合的行选定。',
    'A small MLP on the 910B3': '910B3 上的小型 MLP',
    'Add ladder': 'Add 逐级优化',
    'CNN training on the {=chip}': '{chip} 上的 CNN 训练',
    'Copy ladder': '搬运逐级优化',
    'Empty kernels on the 910B2': '910B2 上的空核函数',
    'Gather and scatter microbenchmarks': 'Gather 与 Scatter 微基准',
    'MoE dispatch between two servers': '两台服务器之间的 MoE Dispatch',
    'MoE dispatch with MultiWrite': '使用 MultiWrite 的 MoE Dispatch',
    'Multi-scale deformable attention': '多尺度可变形注意力',
    'Qwen3-0.6B training on the 910B4': '910B4 上的 Qwen3-0.6B 训练',
    'Square GEMMs on the 910B2': '910B2 上的方阵 GEMM',
    'Its shapes are not known.': '其 Shape 未知。',
    'There is no model of this type for {chip}.': '{chip} 上没有这类算子的模型。',
    'The capture gives no shapes for it.': '性能数据中没有它的 Shape。',
    'The capture gives no data type for it.': '性能数据中没有它的数据类型。',
    'Its model does not cover these shapes.': '其模型不支持这些 Shape。',
    'No built-in topology describes the links of {chip}.': '没有描述 {chip} 链路的内置拓扑。',
    'The capture has no communication file that gives its size.': '性能数据中没有给出其数据量的通信文件。',
    'The capture does not show the ranks of its group.': '性能数据中没有其通信域的 Rank 信息。',
    'Square GEMMs on the MetaX C500': '沐曦 C500 上的方阵 GEMM',
    "PyTorch matmul in a loop. The times are derived from reported TFLOPS; sizes under 2048 are left out. No figure of the chip was fitted to them, but the kernel's tile and pipeline were chosen with them in view.":
      '循环执行 PyTorch 矩阵乘。耗时由报告的 TFLOPS 换算；小于 2048 的规模未收录。芯片参数均未据此拟合，但核函数的分块和流水是参考这些数据选定的。',
    'One step of two ranks. Each row is the median task time of a distinct operator. A row is held out if the CRC-32 of its text is odd, but for one ConcatD that showed a fault in its model.':
      '两个 Rank 的一个迭代。每行是一种算子的任务耗时中位数。文本的 CRC-32 为奇数的行留出，但一个暴露了模型缺陷的 ConcatD 除外。',
  },
}
