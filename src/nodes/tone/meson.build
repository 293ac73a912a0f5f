nodes = [
  'levels',
  'threshold',
  'invert',
  'blur',
]
