executable('bench-pyramid', 'pyramid.c', dependencies: core)
executable('bench-preview', 'preview.c', dependencies: editing)
executable('bench-paint', 'paint.c', dependencies: editing)
if has_editor
  executable('bench-canvas', 'canvas.c', dependencies: ui)
endif
