nodes = [
  'split-channels',
  'join-channels',
  'set-alpha',
  'convert-colour',
]
