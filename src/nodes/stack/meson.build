nodes = [
  'add-frame',
  'pick-frame',
  'arrange',
  'align',
  'focus-merge',
  'exposure-weights',
  'seams',
  'stack-blend',
]
helpers = files('merge.c')
