project(
  'orple',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c17', 'warning_level=2', 'optimization=3', 'debug=true'],
)

cc = meson.get_compiler('c')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  cc.get_supported_arguments(
    # A pixel has the same bits in a vector loop, in its scalar tail and on any CPU.
    '-ffp-contract=off',
    # Nothing reads errno or floating-point flags after maths. These change no result, and let
    # loops with a comparison or a square root be vectorised.
    '-fno-math-errno',
    '-fno-trapping-math',
    # Otherwise the speed of a short loop changes by a tenth with where it happens to be linked.
    '-falign-loops=64',

    '-Wconversion',
    '-Wdouble-promotion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    '-Wno-sign-conversion',
    # Callbacks have fixed signatures.
    '-Wno-unused-parameter',
    # Descriptors leave fields out, and override the defaults of their macros.
    '-Wno-missing-field-initializers',
    '-Wno-override-init',
  ),
  language: 'c',
)

is_sanitized = get_option('b_sanitize') != 'none'
if is_sanitized
  add_project_arguments('-DORPLE_SANITIZED', language: 'c')
endif
# As GCC does.
if cc.get_id() == 'clang' and get_option('b_sanitize') == 'thread'
  add_project_arguments('-D__SANITIZE_THREAD__', language: 'c')
endif

precompiled = meson.current_source_dir() / 'src/precompiled'
core_header = get_option('precompile') ? [precompiled / 'core.h'] : []
toolkit_header = get_option('precompile') ? [precompiled / 'toolkit.h'] : []

application_id = 'org.orple.Orple'

data_folder = get_option('datadir') / 'orple'
module_folder = get_option('libdir') / 'orple'

config = configuration_data()
config.set_quoted('ORPLE_BIN_DIR', get_option('prefix') / get_option('bindir'))
config.set_quoted('ORPLE_DATA_DIR', get_option('prefix') / data_folder)
config.set_quoted('ORPLE_MODULE_DIR', get_option('prefix') / module_folder)
config.set_quoted('ORPLE_VERSION', meson.project_version())
config.set_quoted('ORPLE_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('ORPLE_ID', application_id)
configure_file(output: 'config.h', configuration: config)
config_include = include_directories('.')

gnome = import('gnome')

toolkit = [
  dependency('gtk4', version: '>= 4.8', required: get_option('editor'), include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', required: get_option('editor'), include_type: 'system'),
  dependency('epoxy', required: get_option('editor'), include_type: 'system'),
]
has_editor = toolkit[0].found() and toolkit[1].found() and toolkit[2].found()
summary('editor', has_editor, bool_yn: true)

if has_editor
  subdir('data')
endif
subdir('graphs')
subdir('po')
subdir('src')
subdir('data/shell')
if get_option('tests')
  subdir('tests')
  subdir('bench')
endif
