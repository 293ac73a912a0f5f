nodes = [
  'load',
  'load-stack',
  'constant',
  'ramp',
  'shape',
]
helpers = files('canvas.c', 'file.c')
