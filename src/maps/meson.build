# The module cannot call the program, so it has its own copy of these.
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
  '../export/heights.c',
  '../export/records.c',
  '../io/ascii-grid.c',
  '../io/gdal-grid.c',
  '../io/geotiff.c',
  '../io/png-notes.c',
  '../ops/nodata.c',
  '../ops/regrid.c',
)

gdal = dependency('gdal', version: '>= 3.4', required: get_option('gdal'), include_type: 'system')
summary('gdal', gdal.found(), bool_yn: true)
if gdal.found()
  modules += shared_module(
    'orple-gdal',
    '../gdal/grids.c',
    '../gdal/module.c',
    '../gdal/systems.c',
    '../gdal/vectors-read.c',
    '../gdal/vectors-write.c',
    '../base/error.c',
    '../base/fd.c',
    '../base/lines.c',
    '../io/file.c',
    shared_with_module,
    name_prefix: '',
    gnu_symbol_visibility: 'hidden',
    # This folder's features.h would hide the C library's.
    implicit_include_directories: false,
    include_directories: include_directories('..'),
    dependencies: [gdal, dependency('gmodule-no-export-2.0'), dependency('threads'), cc.find_library('m')],
    install: true,
    install_dir: module_folder,
  )
endif
