nodes = [
  'load',
  'constant',
  'ramp',
  'shape',
]
helpers = files('canvas.c')
