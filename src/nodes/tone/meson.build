nodes = [
  'levels',
  'threshold',
  'invert',
  'exposure',
  'curves',
  'saturation',
  'white-balance',
  'blur',
  'local-laplacian',
  'inpaint',
]
helpers = files('light.c')
