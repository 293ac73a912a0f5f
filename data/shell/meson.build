install_data('completion.bash', rename: 'orple', install_dir: get_option('datadir') / 'bash-completion/completions')

# The manual pages are made by running the program.
has_manual = meson.can_run_host_binaries() and not is_sanitized
if has_manual
  foreach page : has_editor ? ['orple', 'orple-editor'] : ['orple']
    custom_target(
      input: '../../tools/manual.py',
      output: page + '.1',
      command: [find_program('python3'), '@INPUT@', orple, page],
      capture: true,
      install: true,
      install_dir: get_option('mandir') / 'man1',
    )
  endforeach
endif
