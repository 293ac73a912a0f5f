nodes = [
  'math',
  'mix',
  'over',
  'switch',
  'choose',
  'overlap-mask',
]
