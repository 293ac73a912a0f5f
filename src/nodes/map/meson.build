nodes = [
  'load-points',
  'load-lines',
  'join-points',
  'join-lines',
]
helpers = files('join.c', 'loader.c')
