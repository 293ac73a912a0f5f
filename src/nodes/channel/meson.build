nodes = [
  'split-channels',
  'join-channels',
  'set-alpha',
  'silhouette',
  'convert-colour',
]
