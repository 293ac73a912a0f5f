nodes = [
  'time',
  'keyframes',
  'oscillate',
  'calculate',
  'interpolate',
  'pick-colour',
]
