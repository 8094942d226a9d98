/* POSIX's regcomp, regexec, regerror and regfree. */
#ifndef TX_OS_REGEX_H
#define TX_OS_REGEX_H

#if defined(_WIN32)
#include <tre/regex.h>
#else
#include <regex.h>
#endif

#endif
