nodes = [
  'crop',
  'pad',
  'translate',
  'flip',
  'rotate',
  'resize',
]
helpers = files('move.c')
