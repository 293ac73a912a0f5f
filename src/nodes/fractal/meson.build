nodes = [
  'fractal',
  'fractal-seed',
  'fractal-generator',
  'branches',
  'drift',
  'gradient',
  'normal-map',
]
