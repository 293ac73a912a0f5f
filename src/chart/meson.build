core_sources += files(
  'camera.c',
  'ground.c',
)
