nodes = [
  'relax',
  'spot-heights',
  'decompose',
]
helpers = files('gather.c', 'layout.c', 'order.c', 'refine.c')
