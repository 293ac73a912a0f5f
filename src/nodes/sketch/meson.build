nodes = [
  'sketch',
]
