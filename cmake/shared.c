/* CMake needs a source for the shared library, all of whose code comes from libedsm.a. */
#include <edsm.h>
