nodes = [
  'reduce',
  'expand',
  'gaussian',
  'laplacian',
  'collapse',
  'band',
  'replace-band',
  'band-gain',
  'mask-blend',
  'max-abs',
]
