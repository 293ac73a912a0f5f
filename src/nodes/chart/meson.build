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
]
helpers = files('sheet.c')
