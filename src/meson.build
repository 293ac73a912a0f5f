# OpenEXR's pkg-config file also names its C++ libraries, which would slow every start.
openexr = dependency('OpenEXR', version: '>= 3.1.5', include_type: 'system')
openexr_core = declare_dependency(
  dependencies: [
    openexr.partial_dependency(compile_args: true, includes: true),
    cc.find_library(
      'OpenEXRCore' + openexr.get_variable('libsuffix', default_value: ''),
      dirs: openexr.get_variable('libdir'),
    ),
  ],
)

core_dependencies = [
  dependency('gio-2.0', version: '>= 2.74'),
  dependency('gmodule-no-export-2.0'),
  dependency('lcms2'),
  dependency('libjpeg'),
  dependency('libpng'),
  dependency('libtiff-4', version: '>= 4.5'),
  dependency('threads'),
  dependency('yaml-0.1'),
  openexr_core,
  cc.find_library('m'),
]

core_sources = files(
  'base/draft.c',
  'base/error.c',
  'base/fd.c',
  'base/i18n.c',
  'base/lines.c',
  'base/module.c',
  'base/suggest.c',
  'graph/calculation.c',
  'graph/graph.c',
  'graph/library.c',
  'graph/link.c',
  'graph/linker.c',
  'graph/lint.c',
  'graph/node-type.c',
  'graph/order.c',
  'graph/port.c',
  'graph/program.c',
  'graph/save.c',
  'graph/signature.c',
  'graph/timeline.c',
  'graph/tree-parse.c',
  'graph/tree-print.c',
  'graph/tree.c',
  'graph/value.c',
  'kernels/align.c',
  'kernels/blend-modes.c',
  'kernels/curve.c',
  'kernels/dots.c',
  'kernels/gaussian.c',
  'kernels/outline.c',
  'kernels/pyramid.c',
  'kernels/ramp.c',
  'kernels/resample.c',
  'kernels/rows.c',
  'kernels/samples.c',
  'kernels/seam.c',
  'kernels/team.c',
  'io/exif.c',
  'io/exr-channels.c',
  'io/exr-read.c',
  'io/exr-write.c',
  'io/exr.c',
  'io/file.c',
  'io/format.c',
  'io/ifd.c',
  'io/inks.c',
  'io/jpeg.c',
  'io/listing.c',
  'io/linear.c',
  'io/netpbm.c',
  'io/png.c',
  'io/profile.c',
  'io/reader.c',
  'io/shaper.c',
  'io/spaces.c',
  'io/tiff-read.c',
  'io/tiff-samples.c',
  'io/tiff-write.c',
  'io/tiff.c',
  'io/writer.c',
  'engine/agenda.c',
  'engine/border.c',
  'engine/cache.c',
  'engine/engine.c',
  'engine/grid.c',
  'engine/memory.c',
  'engine/mosaic.c',
  'engine/options.c',
  'engine/pool.c',
  'engine/procedure.c',
  'engine/progress.c',
  'engine/raster.c',
  'engine/recipe.c',
  'engine/render.c',
  'engine/resource.c',
  'engine/scheduler.c',
  'engine/source.c',
  'engine/spill.c',
  'engine/store.c',
  'engine/stream.c',
  'engine/tile.c',
  'engine/view.c',
  'engine/workshop.c',
  'ops/arithmetic.c',
  'ops/channels.c',
  'ops/convert.c',
  'ops/dots.c',
  'ops/fold.c',
  'ops/layer.c',
  'ops/marks.c',
  'ops/match.c',
  'ops/packing.c',
  'ops/pyramid.c',
  'ops/survey.c',
  'ops/table.c',
  'ops/warp.c',
  'plan/bands.c',
  'plan/features.c',
  'plan/figure.c',
  'plan/map.c',
  'plan/node.c',
  'plan/plan.c',
  'plan/plot.c',
  'plan/stack.c',
  'plan/stats.c',
  'export/export.c',
  'export/numbering.c',
)

modules = []
subdir('maps')
subdir('solve')
subdir('chart')
subdir('nodes')

core_library = static_library(
  'orple',
  core_sources,
  node_sources,
  built_in_graphs,
  include_directories: [config_include, include_directories('../graphs')],
  dependencies: core_dependencies,
)

core = declare_dependency(
  link_with: core_library,
  include_directories: [config_include, include_directories('.')],
  dependencies: core_dependencies,
)

pango = dependency('pangocairo', version: '>= 1.50', required: get_option('text'), include_type: 'system')
summary('text', pango.found(), bool_yn: true)
if pango.found()
  modules += shared_module(
    'orple-text',
    'text/pango.c',
    name_prefix: '',
    dependencies: [pango, dependency('gmodule-no-export-2.0'), dependency('threads')],
    install: true,
    install_dir: module_folder,
  )
endif

cli_sources = files(
  'cli/binding.c',
  'cli/call.c',
  'cli/check.c',
  'cli/edit.c',
  'cli/info-maps.c',
  'cli/info.c',
  'cli/json.c',
  'cli/listing.c',
  'cli/main.c',
  'cli/nodes.c',
  'cli/presets.c',
  'cli/render-options.c',
  'cli/render.c',
  'cli/report.c',
  'cli/take.c',
  'cli/terminal.c',
)

orple = executable('orple', cli_sources, dependencies: core, link_depends: modules, install: true)

# Editing and previewing need no display, and are tested without one.
editing = declare_dependency(
  link_with: static_library(
    'editing',
    'edit/autosave.c',
    'edit/clipboard.c',
    'edit/colours.c',
    'edit/diagram.c',
    'edit/document.c',
    'edit/edit.c',
    'edit/form.c',
    'edit/group.c',
    'edit/keys.c',
    'edit/layout.c',
    'edit/preset.c',
    'edit/sketch.c',
    'edit/trees.c',
    'edit/vantage.c',
    'preview/covers.c',
    'preview/easel-land.c',
    'preview/easel-tones.c',
    'preview/easel.c',
    'preview/export-order.c',
    'preview/landscape.c',
    'preview/overlay-draw.c',
    'preview/overlay.c',
    'preview/pace.c',
    'preview/painter.c',
    'preview/panel.c',
    'preview/patch.c',
    'preview/scene.c',
    'preview/sorting.c',
    built_in_graphs[1],
    include_directories: include_directories('../graphs'),
    dependencies: core,
  ),
  dependencies: core,
)

if has_editor
  subdir('ui')
  editor = executable('orple-editor', 'ui/main.c', compiled_schema, dependencies: ui, install: true)
endif
