export default {
  kernel: {
    'AllGather in groups of ranks, each of which can borrow the idle links of a neighbouring group.':
      '分组进行的 AllGather，每组都可借用相邻组的空闲链路。',
    'Every rank writes to each of its peers over their own link.': '每个 Rank 经直连链路写给每个对端。',
    'A part goes through one partner in the other group, once for each peer.':
      '一部分数据经另一组的一个伙伴转发，每个对端各发一次。',
    'That part goes to the partner once, and the partner copies it.':
      '这部分数据只发给伙伴一次，由伙伴复制。',
    'The relayed part is spread over all ranks of the other group, once for each peer.':
      '中继的部分分摊到另一组的所有 Rank，每个对端各发一次。',
    'Each of those ranks gets its piece once, and copies it.':
      '这些 Rank 各自只接收一次自己的那份，再行复制。',
    'What each rank contributes': '每个 Rank 贡献的数据量',
    'Ranks in each group. With all in one, there is no relay to borrow':
      '每组的 Rank 数。全在一组时没有可借用的中继',
    'One collective over the first ranks of a topology, by each of the built-in algorithms.':
      '在拓扑的前若干个 Rank 上，用各内置算法执行一次集合通信。',
    'Each rank talks only to the next, one block at a time.': '每个 Rank 只与下一个通信，每次一块。',
    'Every rank writes to every other at once.': '每个 Rank 同时写给其他所有 Rank。',
    'A logarithmic number of steps, between halves of the group.': '在通信域的两半之间交换，步数为对数级。',
    'Directly inside each server, and between servers along ranks of the same index.':
      '服务器内直连，服务器之间经同号卡通信。',
    "Of each rank's send buffer, rounded up to whole elements and blocks":
      '每个 Rank 发送缓冲区的大小，向上取整到完整的元素和块',
    'MoE dispatch: each token goes to the ranks of its top-k experts.':
      'MoE Dispatch：每个 Token 发往其 top-k 专家所在的 Rank。',
    'One copy of a token for each of its experts.': 'Token 为它的每个专家各发一份。',
    'One copy for each other server, to the rank of the same index, which forwards it.':
      '向其他每台服务器的同号卡各发一份，由其转发。',
    'On each rank': '每个 Rank 上的数量',
    "The exponent of the experts' popularity; 0 is balanced": '专家热度分布的指数；0 表示均衡',
    'cross-server is only the leg of dispatch between the servers': 'cross-server 只含 Dispatch 的跨机部分',
    'One host feeds one chip: copy in, add, copy out, in chunks.':
      '一个 Host 为一颗芯片供数：分块拷入、相加、拷出。',
    'Copies and kernels take turns on one queue.': '拷贝和核函数在同一队列上轮流执行。',
    'Copies in, kernels and copies out each have a queue. With small chunks the host cannot keep up.':
      '拷入、核函数和拷出各用一个队列。分块较小时 Host 下发跟不上。',
    'The same, captured once and replayed for the price of one launch.':
      '同上，但只捕获一次，以一次下发的开销重放。',
    'Elements in all': '元素总数',
    'Tensor-parallel C = A x B: each rank multiplies its part of K, and an AllReduce sums the results.':
      '张量并行的 C = A x B：每个 Rank 计算自己那部分 K，再用 AllReduce 求和。',
    'The whole matmul, then the whole AllReduce.': '先做整个矩阵乘，再做整个 AllReduce。',
    'C is cut into bands of rows. One queue reduces a band while another multiplies the next.':
      'C 按行切成条带。一个队列归约当前条带，另一个队列同时计算下一条带。',
    'Over all ranks': '所有 Rank 的总和',
    'max(0.5 (x y + x) + 1, y): five element-wise calls.': 'max(0.5 (x y + x) + 1, y)：五次逐元素调用。',
    'One operator, whose intermediates stay in UB.': '一个算子，中间结果留在 UB 中。',
    'Five operators, each of which reads from GM and writes to it.': '五个算子，每个都读写 GM。',
    'A convolution with bias and ReLU. The default is a 3 x 3 layer of ResNet-50.':
      '带偏置和 ReLU 的卷积。默认是 ResNet-50 的一个 3 x 3 层。',
    'The side of the input': '输入的边长',
    'The side of a filter': '卷积核的边长',
    'Adds rows into segments that are chosen at random, as the gradient of an embedding does.':
      '把各行累加到随机选定的段中，与 Embedding 的梯度相同。',
    'Softmax along rows. Nothing may follow a reduction within an operator, so it takes three.':
      '沿行的 Softmax。一个算子内归约之后不能再有其他计算，因此需要三个算子。',
  },
}
