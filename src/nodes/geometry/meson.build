nodes = [
  'crop',
  'pad',
  'translate',
  'flip',
  'rotate',
  'resize',
  'warp',
  'polar',
  'perspective',
]
helpers = files('move.c')
