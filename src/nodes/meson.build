# Each folder sets `nodes`, one line a node type, and `helpers`.
node_sources = []
declarations = []
families = []

foreach family : [
  'source', 'pyramid', 'combine', 'tone', 'channel', 'geometry', 'stack', 'fractal', 'map',
  'paint', 'zoom', 'sketch', 'terrain', 'chart', 'number',
]
  helpers = []
  subdir(family)
  types = []
  foreach node : nodes
    symbol = 'orple_' + node.underscorify() + '_node'
    declarations += 'extern const OrpleNodeType @0@;'.format(symbol)
    types += '&' + symbol
    node_sources += files(family / node + '.c')
  endforeach
  node_sources += helpers
  families += '  { ORPLE_FAMILY_@0@, (const OrpleNodeType *const[]){ @1@ } },'.format(
    family.to_upper(), ', '.join(types + ['NULL']))
endforeach

node_sources += configure_file(
  input: 'registry.c.in',
  output: 'registry.c',
  configuration: {'DECLARATIONS': '\n'.join(declarations), 'FAMILIES': '\n'.join(families)},
)
