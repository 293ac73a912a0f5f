nodes = [
  'relax',
]
helpers = files('gather.c', 'layout.c', 'order.c', 'refine.c')
