# The presets are compiled in, so the program works from any folder.
built_in_graphs = gnome.compile_resources('built-in-graphs', 'graphs.gresource.xml', c_name: 'orple_graphs')
