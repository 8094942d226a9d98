/* The GNU functions that Windows lacks, for ASCII in the C locale. */
#ifndef TX_OS_WINDOWS_LIBC_H
#define TX_OS_WINDOWS_LIBC_H

#include <stddef.h>

#define TX_FOLD_CASE 1

int tx_fnmatch(const char *pattern, const char *text, int flags);
char *tx_strcasestr(const char *text, const char *wanted);
void *tx_memmem(const void *data, size_t size, const void *wanted, size_t wanted_size);
void *tx_memrchr(const void *data, int wanted, size_t size);

#endif
