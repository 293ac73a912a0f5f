nodes = [
  'load',
  'load-stack',
  'constant',
  'ramp',
  'shape',
  'text',
]
helpers = files('canvas.c', 'file.c', 'stops.c')
