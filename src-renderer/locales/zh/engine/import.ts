export default {
  text: {
    'A file breaks off before its end. All that is whole was kept.':
      '有文件未写完就中断了，其中完整的部分均已保留。',
    'Text that is not a whole event was skipped, up to the next event.':
      '不构成完整事件的文本已跳过，直到下一个事件。',
    'An event with no phase or no readable time was left out.': '没有 phase 或时间无法读取的事件已忽略。',
    'Several JSON documents were joined as text. All of them were read.':
      '多个 JSON 文档被直接拼接在一起，已全部读取。',
    'A comma between two events was missing.': '两个事件之间缺少逗号。',
    'A backslash that starts no JSON escape was kept as text.': '不构成 JSON 转义的反斜杠已按文本保留。',
    'Bytes that are not UTF-8 were replaced in a name.': '名称中不是 UTF-8 的字节已替换。',
    'An end event with no begin was left out.': '没有对应开始事件的结束事件已忽略。',
    'A slice never ended. It runs to the end of the trace, and statistics leave it out.':
      '有事件始终没有结束。它延伸到 Trace 末尾，不计入统计。',
    'An event is on another clock than the rest. It is outside the origin and the first view.':
      '有事件与其余事件不属于同一时钟。它不参与确定时间原点和初始视图。',
    'A row of a table is cut short or has no readable time, and was left out.':
      '表格中不完整或时间无法读取的行已忽略。',
    'A task has a counter that cannot be true. Statistics leave it out.':
      '有任务的计数器值不可能成立，不计入统计。',
    'Start timestamps have lost digits, as happens in a spreadsheet. Durations are exact; for exact starts, import the original file.':
      '开始时间戳丢失了精度（常见于电子表格）。耗时是准确的；如需准确的开始时间，请导入原始文件。',
    'The capture holds more than one export. Used: {used}. Not used: {unused}.':
      '性能数据中有多份导出结果。已使用：{used}。未使用：{unused}。',
    '{error} It was left out.': '{error} 已忽略。',
    'The clock of this rank seems to differ from that of rank {rank}. An offset of {offset} us aligns them.':
      '该 Rank 的时钟似乎与 Rank {rank} 不一致，偏移 {offset} us 可使两者对齐。',
    '{unjoined} of {count} tasks have no slice in the trace.':
      '{count} 个任务中有 {unjoined} 个在 Trace 中没有对应事件。',
    'No task matches a slice of the trace, so the tasks are drawn on lanes of their own.':
      '没有任务能与 Trace 中的事件对应，因此任务画在单独的泳道上。',
    'The tasks have no usable start times, so the timeline shows them one after another.':
      '任务没有可用的开始时间，因此在时间线上依次排列。',
    'The capture holds both text and a database. Used: {used}. The database {role:database}.':
      '性能数据中既有文本文件又有数据库。已使用：{used}。数据库{role}。',
    'Steps and communication were read from step_trace_time.csv and the JSON files, not from analysis.db.':
      '迭代和通信数据读自 step_trace_time.csv 和 JSON 文件，而非 analysis.db。',
    "OpBasicInfo.csv is missing, so the slowest core's time stands for the task's duration.":
      '缺少 OpBasicInfo.csv，因此以最慢核的耗时作为任务耗时。',
    '{folder} was collected but never exported. Export it first, with {first} or {second}.':
      '{folder} 已采集但尚未解析导出。请先用 {first} 或 {second} 导出。',
    '{folder} was collected but never exported. Export it first, with {command}.':
      '{folder} 已采集但尚未解析导出。请先用 {command} 导出。',
    '{path} was left out: {reason:unreadable}.': '已忽略 {path}：{reason}。',
    '{path} is not UTF-8. It was read as {encoding}.': '{path} 不是 UTF-8 编码，已按 {encoding} 读取。',
    'MindSpore gives execution_time no unit. It was read as milliseconds.':
      'MindSpore 未注明 execution_time 的单位，已按毫秒读取。',
    'The start timestamps in {path} have lost digits: their precision is {step} us.':
      '{path} 中的开始时间戳丢失了精度：现有精度为 {step} us。',
    '{path} breaks off or is damaged. The files before that point were read.':
      '{path} 不完整或已损坏，已读取损坏处之前的文件。',
    '{path} is damaged. It was read as far as it goes.': '{path} 已损坏，已读取其中可读的部分。',
    'Cannot unpack {path}: {reason}.': '无法解压 {path}：{reason}。',
    'The store {file} is damaged ({reason}). It was set aside as {aside}, and a new one was started.':
      '数据库 {file} 已损坏（{reason}）。它已另存为 {aside}，并新建了一个数据库。',
  },
  database: {
    'gave the timeline': '提供了时间线',
    'gave the tasks': '提供了任务',
    'was not used': '未被使用',
  },
  unreadable: {
    'it is empty': '文件为空',
    'it is a SQLite database without the tables of a profile (STRING_IDS, TASK)':
      '它是 SQLite 数据库，但没有性能数据表（STRING_IDS、TASK）',
    'it is JSON, but holds no trace events ("traceEvents", or objects with "ph")':
      '它是 JSON，但不含 Trace 事件（"traceEvents" 或带 "ph" 的对象）',
    'it is a binary file of an unknown format': '它是未知格式的二进制文件',
    'it is neither a JSON trace nor a table with the header of a profiler (such as Name, Start Time(us), Duration(us))':
      '它既不是 JSON Trace，也不是带性能数据表头（如 Name、Start Time(us)、Duration(us)）的表格',
    'it holds no whole event or row': '其中没有完整的事件或行',
  },
}
