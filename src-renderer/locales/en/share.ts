export default {
  share: 'Share',
  title: 'Share this run | Share a comparison of {n} runs',
  leaveOut: 'Leave out',
  strip: { paths: 'Folders in paths', hosts: 'Host names and addresses', source: 'Kernel source' },
  stripHint: 'Paths and hosts are found by their form. Look the result over before it goes public.',
  save: 'Save',
  withheld: 'This kernel came in a bundle, and has not been run here',
  withheldHint:
    'A kernel is a program with your rights. To change it or run it again, save its source, read it, and choose the file in New session.',
  noSource: 'The bundle was made without its source.',
  saveFile: 'Save {name}',
}
