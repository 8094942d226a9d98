/* All that the rest of texact takes from a C library beyond ISO C. A system that lacks one supplies it here.
 *
 *   strings:   strcasecmp, strncasecmp, strcasestr, strdup, strnlen, strtok_r, memmem, mempcpy, memrchr
 *   patterns:  fnmatch, with FNM_CASEFOLD
 *   the rest:  getopt_long, putenv, environ
 *
 * Regular expressions are a library of their own on some systems, and have a header beside this. */
#ifndef TX_OS_LIBC_H
#define TX_OS_LIBC_H

#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#if defined(_WIN32)
#include "util/os/windows/libc.h"
#define FNM_CASEFOLD TX_FOLD_CASE
#define fnmatch tx_fnmatch
#define strcasestr tx_strcasestr
#define memmem tx_memmem
#define memrchr tx_memrchr
#else
#include <fnmatch.h>
#endif

#endif
