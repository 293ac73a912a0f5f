nodes = [
  'load-points',
  'load-lines',
  'join-points',
  'join-lines',
  'reproject',
]
helpers = files('join.c', 'loader.c')
