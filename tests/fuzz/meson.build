fuzz_sources = files('arguments.c', 'exif.c', 'graph.c', 'maps.c', 'strokes.c', 'targets.c')

commands = []
foreach source : cli_sources
  if import('fs').name(source) != 'main.c'
    commands += orple.extract_objects(source)
  endif
endforeach

test(
  'fuzz/replay',
  executable('fuzz_replay', 'replay.c', fuzz_sources, objects: commands, dependencies: support),
  suite: 'units',
  protocol: 'tap',
  env: test_environment,
  depends: test_needs,
  timeout: 1200,
)

# Only `./run fuzz` builds it. It is declared in every build, so that clang-tidy knows how to read it.
executable(
  'fuzzer',
  'fuzzer.c',
  'invent.c',
  'mutate.c',
  '../support/picture.c',
  fuzz_sources,
  objects: commands,
  include_directories: include_directories('..'),
  dependencies: core,
  link_args: '-fsanitize=fuzzer',
  build_by_default: false,
)
