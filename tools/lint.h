/* .ci/run has clang-tidy read this before each file. Its checks walk every system header too, and
 * report nothing there, so this leaves out the bulk of them that Orple never uses. */

/* GLib and GTK define five functions for each type that g_autoptr() takes. The analyser follows no
 * cleanup function, so one serves for all. */
#if __has_include(<glib/gmacros.h>)
#define __GLIB_H_INSIDE__
#include <glib/gmacros.h>
#undef __GLIB_H_INSIDE__

#undef _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS
#undef g_autoptr
#undef g_autoslist
#define _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS(type, parent, release)
#define g_autoptr(type) g_autofree type *
#define g_autoslist(type) g_autofree GSList *
#endif

/* The C library declares all its maths again for _Float32 and the like. */
#if __has_include(<bits/floatn.h>)
#include <bits/floatn.h>

#undef __HAVE_FLOAT32
#undef __HAVE_FLOAT32X
#undef __HAVE_FLOAT64
#undef __HAVE_FLOAT64X
#define __HAVE_FLOAT32 0
#define __HAVE_FLOAT32X 0
#define __HAVE_FLOAT64 0
#define __HAVE_FLOAT64X 0
#endif
