executable('bench-pyramid', 'pyramid.c', dependencies: core)
