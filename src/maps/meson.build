core_sources += files(
  'features.c',
)
