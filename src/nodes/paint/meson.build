nodes = [
  'paint',
  'white',
  'rock',
  'stripes',
  'sawtooth',
  'squares',
]
helpers = files('coat.c', 'footprint.c', 'gather.c', 'painting.c', 'smoothing.c', 'texture.c')
