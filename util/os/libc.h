/* All that the rest of texact takes from a C library beyond ISO C. A system that lacks one supplies it here.
 *
 *   strings:   strcasecmp, strncasecmp, strcasestr, strdup, strnlen, strtok_r, memmem, mempcpy, memrchr
 *   patterns:  fnmatch, with FNM_CASEFOLD; regcomp, regexec, regerror and regfree
 *   the rest:  getopt_long, iconv, putenv, environ */
#ifndef TX_OS_LIBC_H
#define TX_OS_LIBC_H

#include <fnmatch.h>
#include <getopt.h>
#include <iconv.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#endif
