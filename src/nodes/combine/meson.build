nodes = [
  'math',
  'mix',
  'over',
  'switch',
  'overlap-mask',
]
