support = declare_dependency(
  link_with: static_library(
    'support',
    'support/desk.c',
    'support/harness.c',
    'support/picture.c',
    'support/plain.c',
    'support/reference.c',
    dependencies: editing,
  ),
  include_directories: include_directories('.'),
  dependencies: editing,
)

test_environment = environment({
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  # The sanitizers cannot follow GLib's own allocator.
  'G_SLICE': 'always-malloc',
  # Holding back much freed memory means touching fresh memory, which is most of a short test's time.
  # In CI, undefined behaviour is an illegal instruction, for which this prints the stack.
  'ASAN_OPTIONS': 'quarantine_size_mb=16:malloc_context_size=8:handle_sigill=1',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'support/leaks.txt',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
  'TSAN_OPTIONS': 'halt_on_error=1:suppressions=' + meson.current_source_dir() / 'support/races.txt',
  'LOCPATH': meson.current_build_dir(),
  'ORPLE': orple.full_path(),
  'PYTHONDONTWRITEBYTECODE': '1',
  # Tests run side by side, and NumPy's idle threads would spin.
  'OPENBLAS_NUM_THREADS': '1',
})

# A locale with a decimal comma, made here so that none has to be installed.
test_needs = [orple]
localedef = find_program('localedef', required: false)
if localedef.found() and import('fs').exists('/usr/share/i18n/locales/de_DE')
  test_needs += custom_target(
    output: 'de_DE.UTF-8',
    command: [localedef, '-i', 'de_DE', '-f', 'UTF-8', './@OUTPUT@'],
  )
endif

# The suite 'threads' is the one to run under ThreadSanitizer.
foreach name, suite : {
  'kernels/samples': 'units',
  'ops/pyramid': 'units',
  'base/killing': 'units',
  'graph/save': 'units',
  'edit/edit': 'units',
  'edit/document': 'units',
  'edit/history': 'units',
  'edit/keys': 'units',
  'edit/paintable': 'units',
  'edit/terrain': 'units',
  'plan/plot': 'units',
  'paint/strokes': 'units',
  'paint/tiles': 'threads',
  'chart/work': 'threads',
  'preview/painter': 'threads',
  'engine/flat': 'units',
  'engine/jobs': 'threads',
  'engine/random': 'threads',
  'engine/reuse': 'threads',
}
  test(
    name,
    executable(name.underscorify(), name + '.c', dependencies: support),
    suite: suite,
    protocol: 'tap',
    env: test_environment,
    depends: test_needs,
    timeout: 1200,
  )
endforeach

sweep = executable('nodes_sweep', 'nodes/sweep.c', dependencies: support)
foreach part, suite : {'same-bits': 'threads', 'keys': 'units', 'preview': 'units', 'descriptor': 'units'}
  test(
    'nodes/sweep/' + part,
    sweep,
    args: ['-p', '/sweep/' + part],
    suite: suite,
    priority: part == 'same-bits' ? 1 : 0,
    protocol: 'tap',
    env: test_environment,
    depends: test_needs,
    timeout: 1200,
  )
endforeach

subdir('fuzz')

desktop_validator = find_program('desktop-file-validate', required: false)
if has_editor and desktop_validator.found()
  test('data/desktop', desktop_validator, args: desktop_file, suite: 'data')
endif
appstream = find_program('appstreamcli', required: false)
if has_editor and appstream.found()
  test('data/metainfo', appstream, args: ['validate', '--no-net', metainfo], suite: 'data')
endif

# Debian's packages are for its own Python, which need not be the first on the path.
python = import('python').find_installation(
  import('fs').exists('/usr/bin/python3') ? '/usr/bin/python3' : 'python3',
  modules: ['numpy', 'OpenImageIO', 'osgeo', 'PIL', 'png', 'pytest', 'tifffile'],
  required: false,
)
if not python.found()
  warning('The command-line tests need pytest, NumPy, GDAL, OpenImageIO, Pillow, PyPNG and tifffile.')
  subdir_done()
endif

programs = [
  'chart/test_lines',
  'chart/test_presets',
  'chart/test_render',
  'chart/test_shade',
  'cli/test_frames',
  'cli/test_render',
  'cli/test_shards',
  'cli/test_slurm',
  'graph/test_check',
  'graph/test_frozen',
  'graph/test_limits',
  'io/test_cmyk',
  'io/test_colour',
  'io/test_deflate',
  'io/test_exr',
  'io/test_formats',
  'io/test_metadata',
  'io/test_samples',
  'maps/test_grids',
  'maps/test_offline',
  'maps/test_places',
  'maps/test_tables',
  'maps/test_vectors',
  'nodes/test_blend',
  'nodes/test_focus',
  'nodes/test_fractal',
  'nodes/test_learn',
  'nodes/test_mosaic',
  'nodes/test_relief',
  'nodes/test_retouch',
  'nodes/test_sketch',
  'nodes/test_stacks',
  'nodes/test_time',
  'nodes/test_values',
  'nodes/test_zoom',
  'paint/test_paint',
  'terrain/test_relax',
  'terrain/test_solvers',
  'tools/test_count_tests',
]
# Installing needs the manual pages, and has nothing for the sanitizers to find.
if has_manual
  programs += 'cli/test_install'
endif
if has_editor
  programs += [
    'ui/test_canvas',
    'ui/test_documents',
    'ui/test_paint',
    'ui/test_terrain',
    'ui/test_timeline',
    'ui/test_viewer',
  ]
  test_needs += [editor, executable('drag-source', 'ui/drag-source.c', dependencies: toolkit)]
endif

# Huge pages spare NumPy a page fault for every 4 kB of every array. conftest.py keeps the setting
# from the programs under test.
python_environment = test_environment
python_environment.set('PYTHONMALLOC', 'malloc')
python_environment.set('PYTEST_DISABLE_PLUGIN_AUTOLOAD', '1')
python_environment.set(
  'GLIBC_TUNABLES',
  'glibc.malloc.hugetlb=1',
  'glibc.malloc.top_pad=0x1000000',
  'glibc.malloc.mmap_threshold=0x2000000',
  'glibc.malloc.trim_threshold=0x10000000',
)

foreach name : programs
  test(
    name,
    python,
    args: ['-m', 'pytest', '-s', '-p', 'no:terminal', '-p', 'no:cacheprovider', files(name + '.py')],
    suite: 'programs',
    # The editor's tests take longest, so they start first.
    priority: name.startswith('ui/') ? 1 : 0,
    protocol: 'tap',
    env: python_environment,
    depends: test_needs,
    timeout: 1200,
  )
endforeach
