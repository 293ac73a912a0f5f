nodes = [
  'zoom',
  'learn-detail',
]
helpers = files('far-warp.c')
