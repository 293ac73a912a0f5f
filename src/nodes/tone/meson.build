nodes = [
  'levels',
  'threshold',
  'invert',
  'exposure',
  'curves',
  'colour-ramp',
  'saturation',
  'white-balance',
  'blur',
  'local-laplacian',
  'inpaint',
]
helpers = files('light.c')
