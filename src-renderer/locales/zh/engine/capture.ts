export default {
  text: {
    '{outcome:text} This run holds what was written until then.': '{outcome}这条记录包含此前已写出的数据。',
    '{outcome:text} Nothing was imported. {reason}': '{outcome}没有导入任何数据。{reason}',
    '{outcome:text} The log ends with "{line}".{hint:sshHint}': '{outcome}日志的最后一行是“{line}”。{hint}',
    'The import of the output was cancelled.': '输出的导入已取消。',
    'The program ended, but nothing was imported. {reason}': '程序已结束，但没有导入任何数据。{reason}',
    'The capture was cancelled.': '采集已取消。',
    'The capture is complete.': '采集完成。',
    'Cannot start bash on {machine:machine}.': '无法在{machine}上启动 bash。',
    'The connection to {host} was lost during the capture.': '采集过程中与 {host} 的连接中断。',
    'The shell was ended during the capture.': '采集过程中 shell 被终止。',
    'msprof was not found on {machine:machine}, even after {setup}.':
      '执行 {setup} 之后，在{machine}上仍未找到 msprof。',
    "msprof was not found on {machine:machine}. Give CANN's set_env.sh as the set-up script.":
      '在{machine}上未找到 msprof。请把 CANN 的 set_env.sh 设为环境脚本。',
    'The output folder cannot be made on {=machine:machine}.': '无法在{machine}上创建输出目录。',
    'The output folder cannot be made on this machine.': '无法在本机上创建输出目录。',
    'The program failed: msprof says "{failure}".': '程序运行失败：msprof 报告“{failure}”。',
    'The program or msprof failed with exit code {#status}.': '程序或 msprof 运行失败，退出码为 {status}。',
  },
  machine: {
    'this machine': '本机',
    '{host}': ' {host} ',
  },
  sshHint: {
    ' Check that "ssh {host}" logs in without a question.': '请确认“ssh {host}”无需交互即可登录。',
  },
}
