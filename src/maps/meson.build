# The module 'gdal' cannot call the program, so it has its own copy of these.
shared_with_module = files(
  'decimal.c',
  'features.c',
  'harvest.c',
  'query.c',
  'sidecar.c',
  'text.c',
)

core_sources += shared_with_module + files(
  'cells.c',
  'crs.c',
  'gmt.c',
  'load.c',
  'print.c',
  'records.c',
  'reproject.c',
  'sample.c',
  'scheme.c',
)
