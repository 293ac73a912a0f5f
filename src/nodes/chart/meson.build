nodes = [
  'render',
  'hillshade',
  'slope',
  'tint',
  'contours',
  'label-lines',
  'draw',
  'sample-grid',
  'enlarge-grid',
  'smooth-steps',
]
helpers = files('sheet.c')
