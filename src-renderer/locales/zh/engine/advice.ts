export default {
  text: {
    'Give the results a buffer of their own': '为结果单独分配缓冲区',
    'Write them to a second buffer and store from there. {proviso:proviso}':
      '把结果写入第二块缓冲区，再从那里搬出。{proviso}',
    '{name} overwrites the buffer that a load fills, so the next load has to wait for the store.':
      '{name} 覆盖了搬入所用的缓冲区，因此下一次搬入必须等待搬出完成。',
    'Use ping-pong buffers in {memory}': '在 {memory} 中使用乒乓缓冲',
    'Double the buffers that these lines fill, and use them in turn. {proviso:proviso}':
      '把这些行写入的缓冲区加倍，并轮流使用。{proviso}',
    '{name} cannot fill its buffer again until another pipe has finished with what it holds.':
      '在另一条流水用完其中的数据之前，{name} 无法再次写入其缓冲区。',
    'Use an algorithm with fewer or cheaper operations': '改用运算更少或更廉价的算法',
    'Start with the costliest lines. The bound is where another component becomes the limit.':
      '从开销最大的行入手。上限按另一个部件成为瓶颈时计算。',
    '{pipe} is the limit, and {#share} of its work is {name}.':
      '{pipe} 是瓶颈，其工作量的 {share} 是 {name}。',
    'Compute in {lower} rather than {dtype}': '用 {lower} 代替 {dtype} 计算',
    'Do so if the results stay accurate enough. The bound leaves out conversions, and what smaller transfers save.':
      '前提是结果仍足够精确。上限未计入类型转换的开销，也未计入搬运量减少的收益。',
    '{pipe} is the limit, and {name} is {#factor} times as fast in {lower}.':
      '{pipe} 是瓶颈，而 {name} 在 {lower} 下的速度是现在的 {factor} 倍。',
    'Move scalar work to the vector unit': '把标量计算移到 Vector 单元',
    'Move the sums to the matrix unit': '把求和移到矩阵单元',
    'Work on whole tiles with vector instructions. The bound leaves out the time on that unit.':
      '用矢量指令处理整个分块。上限未计入在该单元上的耗时。',
    'Write them as a product of matrices. The bound leaves out the time on that unit.':
      '把它们写成矩阵乘。上限未计入在该单元上的耗时。',
    '{pipe} is the limit, and {name} on the main line holds it for {time}.':
      '{pipe} 是瓶颈，开销最大的一行中的 {name} 占用它 {time}。',
    'Keep the operands of {name} in different banks': '让 {name} 的操作数位于不同的 bank',
    'Pad or shift the buffers, so that the operands of one step fall in different bank groups. The bound is for no conflict at all.':
      '填充或偏移缓冲区，使同一拍的操作数落在不同的 bank group。上限按完全无冲突计算。',
    'Conflicts add {share} to the time of each {name}.': '冲突使每条 {name} 的耗时增加 {share}。',
    'Send one copy over {link}': '在 {link} 上只发送一份数据',
    'Use multiWrite, and let a node beyond that link make the copies. The bound leaves out what a relay costs.':
      '使用 multiWrite，由该链路另一端的节点来复制。上限未计入中继的开销。',
    'It is the busiest link, and {duplicates} of its {bytes} are duplicates.':
      '它是最忙的链路，所传输的 {bytes} 中有 {duplicates} 是重复数据。',
    'Take load off {link}': '减轻 {link} 的负载',
    'Balance the traffic, or relay a part of it over idle links. The bound is for equal loads on all {type} links, with no longer paths.':
      '均衡流量，或经空闲链路中继一部分。上限按所有 {type} 链路负载相同且路径不变长计算。',
    'It is busy for {time}, and the {count} links like it for {mean} on average.':
      '它忙碌 {time}，而 {count} 条同类链路平均忙碌 {mean}。',
    'Relay less in software': '减少软件中继',
    'Send small messages directly, and fill the packets of those that are relayed. The bound is for relays that cost nothing.':
      '小消息直接发送，需中继的消息则填满报文。上限按中继没有开销计算。',
    'The {relay} is busy for {share} of the run, and takes {time} to wake.':
      '{relay} 在 {share} 的时间里忙碌，且唤醒需要 {time}。',
    'Use the {name} algorithm': '使用 {name} 算法',
    "Give the collectives { algorithm: '{name}' }.": "给集合通信传入 { algorithm: '{name}' }。",
    'Of {names}, it is the fastest here: the job takes {time}.': '在 {names} 之中它最快：作业耗时 {time}。',
    'Overlap kernels with transfers': '让计算与传输相互掩盖',
    'Cut the work into more parts, and move one on its own queue while the next is computed. The bound is for full overlap.':
      '把工作切成更多份，在计算下一份的同时用单独的队列传输上一份。上限按完全掩盖计算。',
    'Kernels take {compute} and transfers {transfer}, in a run of {time}.':
      '总耗时 {time}，其中核函数 {compute}，传输 {transfer}。',
    'Capture the launches in a graph': '把下发捕获为图',
    'Capture the work once and replay it. The bound is for one replay in place of all launches.':
      '捕获一次，之后重放。上限按一次重放代替全部下发计算。',
    'The hosts make {count} launches, and the queues wait for them.':
      'Host 共下发 {count} 次，队列在等待这些下发。',
    'Move more with each copy': '增大单次搬运量',
    'Merge small copies': '合并小块搬运',
    'Make the tiles larger and their rows longer. The bound is for copies at the peak rate of their path.':
      '增大分块，加长其中的行。上限按搬运达到通路峰值速率计算。',
    'Replace each run of them by one copy, with strides if need be: {count} copies fewer at the main line.':
      '把每一串小搬运换成一次搬运，必要时使用 stride：开销最大的一行可减少 {count} 次搬运。',
    "Each {name} copy moves {bytes}, at {share} of its path's peak at best.":
      '每次 {name} 搬运 {bytes}，最多达到通路峰值的 {share}。',
    'Do more with each {name}': '让每条 {name} 处理更多数据',
    'Lay the data out so that each instruction covers more of it, in full steps. The bound is for instructions at the peak of their unit.':
      '调整数据排布，使每条指令以满拍处理更多数据。上限按指令达到所在单元的峰值计算。',
    'Replace the loop by one longer instruction, with a higher repeat and a full mask: {count} instructions fewer at the main line.':
      '用一条 repeat 更大、mask 填满的长指令代替循环：开销最大的一行可减少 {count} 条指令。',
    "Each {name} does {count} operations, at {share} of its unit's peak, and has to be dispatched.":
      '每条 {name} 完成 {count} 次运算，为所在单元峰值的 {share}，而且都要经过分发。',
    'Send more by {faster} and less by {slower}': '多走 {faster}，少走 {slower}',
    'Swap the operands or stage the data, so that the larger part takes {faster}. The bound is for all of it at that rate.':
      '交换操作数或中转数据，使较大的部分走 {faster}。上限按全部数据都达到该速率计算。',
    "{name} takes {time} of {pipe}'s time, and {faster} is {factor} times as fast.":
      '{name} 占用 {pipe} {time}，而 {faster} 的速度是它的 {factor} 倍。',
    'Let data that is read once bypass the cache': '让只读一次的数据绕过 Cache',
    'Give these loads the hint to bypass the cache, which leaves it to data that is still needed.':
      '为这些搬入设置绕过 Cache 的提示，把 Cache 留给仍会用到的数据。',
    'They fill the cache with data that is not read again, while {bytes} of results are pushed out of it.':
      '它们用不再读取的数据占满 Cache，同时有 {bytes} 的结果被挤出。',
    'Drop the barriers that stop every pipe': '去掉使所有流水停顿的屏障',
    'Remove them. Where two pipes do share a buffer across one, order just those two with a flag.':
      '删除这些屏障。若确有两条流水在屏障前后共用缓冲区，只用同步标志为这两条保序。',
    'They hold up dispatch for {time} on each core, and no pipe gets new work meanwhile.':
      '它们使每个核的分发停顿 {time}，其间所有流水都得不到新指令。',
    'Wait only for what is needed': '只等待必要的依赖',
    'Set each flag right after the last instruction that touches its buffer, wait right before the first, and drop the flags that others imply.':
      '在最后一条访问缓冲区的指令之后立即置位，在第一条之前才等待，并去掉已被其他同步隐含的标志。',
    'Fewer or narrower flags order the same accesses. The longest waits are on {pipe}: {time} on each core.':
      '更少或更精确的同步标志即可保证同样的访问顺序。最长的等待在 {pipe} 上：每个核 {time}。',
    'Issue the next load of {memory} earlier': '提前发射 {memory} 的下一次搬入',
    'Move the load up to just after the last instruction that reads its buffer, into the iteration before if need be.':
      '把搬入提前到最后一条读取其缓冲区的指令之后，必要时提到上一次迭代。',
    'It stands behind {count} instructions that it does not depend on.':
      '它排在 {count} 条与它没有依赖关系的指令之后。',
    'It stands behind {count} instructions that it does not depend on, and {pipe} is idle for {share} of the time.':
      '它排在 {count} 条与它没有依赖关系的指令之后，而 {pipe} 有 {share} 的时间空闲。',
    'Keep {tensor} on the core': '让 {tensor} 常驻核内',
    'Hoist the load of {tensor} out of its loop': '把 {tensor} 的搬入提到循环外',
    'Reorder the loops, or set memory aside, so that a core loads each part once. The bound takes no account of room.':
      '调整循环顺序或预留内存，使每个核对每部分数据只搬入一次。上限未考虑容量。',
    'Load it once before the loop. Nothing overwrites its buffer in between.':
      '在循环之前搬入一次即可，其间没有指令覆盖它的缓冲区。',
    'The main line loads {count} times what its core has loaded before; {bytes} travel again in all.':
      '开销最大的一行有 {count} 次搬入的是本核已搬入过的数据；重复搬运共 {bytes}。',
    'Spare {names:names} the extra trip through {memory}': '省去 {names} 经 {memory} 的往返',
    'Fuse the step that writes it with the step that reads it, so that it stays on the chip. The bound is for no such copies, and all other work overlapped.':
      '融合写它和读它的两个步骤，使其留在片上。上限按没有这些搬运且其余工作完全重叠计算。',
    'The kernel writes {names:names} to {memory} and reads it back: {bytes} there and back.':
      '核函数把 {names} 写到 {memory} 后又读回：往返共 {bytes}。',
    'Fuse with the operator that follows': '与后续算子融合',
    'Use the results while they are on the core. The bound is for no stores at all, and leaves out what the next operator saves.':
      '趁结果还在核内时使用它们。上限按完全没有搬出计算，未计入后续算子的收益。',
    'Transfers are the limit, and {bytes} of them are results on their way to {memory}.':
      '搬运是瓶颈，其中 {bytes} 是写往 {memory} 的结果。',
  },
  proviso: {
    'That takes {room:room} more, which is free.': '需要多占用 {room}，现有空间足够。',
    'It pays only once the barriers are gone, and takes {room:room} more.':
      '去掉屏障之后才有收益，并需要多占用 {room}。',
    'That takes {room:room} more, which does not fit: make the tiles smaller.':
      '需要多占用 {room}，现有空间不足：请减小分块。',
  },
  room: {
    '{bytes} of {memory}': '{bytes} 的 {memory}',
    '{bytes} of {memory} and {rest:room}': '{bytes} 的 {memory} 和 {rest}',
  },
  names: {
    '{first} and {rest:names}': '{first}、{rest}',
  },
}
