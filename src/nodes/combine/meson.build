nodes = [
  'math',
  'mix',
  'over',
  'overlap-mask',
]
