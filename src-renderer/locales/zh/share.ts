export default {
  share: '分享',
  title: '分享这条记录 | 分享 {n} 条记录的对比',
  leaveOut: '去除',
  strip: { paths: '路径中的目录', hosts: '主机名和地址', source: '核函数源码' },
  stripHint: '路径和主机按其形式识别。公开之前请检查结果。',
  save: '保存',
  withheld: '该核函数来自数据包，未在本机运行过',
  withheldHint:
    '核函数是以你的权限运行的程序。如需修改或重新运行，请先保存并阅读其源码，再在“新建会话”中选择该文件。',
  noSource: '该数据包不含源码。',
  saveFile: '保存 {name}',
}
