/* Files that the build turns into C arrays: see embed.cmake. */
#ifndef TX_EMBEDDED_H
#define TX_EMBEDDED_H

#include <stddef.h>
#include <string.h>

typedef struct tx_embedded {
    const char *name;
    const void *data; /* aligned to 4 bytes, and followed by a NUL */
    size_t size;
} tx_embedded;

extern const tx_embedded tx_vulkan_files[], tx_gl_files[], tx_opencl_files[], tx_report_files[],
    tx_bug_files[];

/* The name must be in the table. */
static inline const tx_embedded *tx_embedded_find(const tx_embedded *file, const char *const name)
{
    while (strcmp(file->name, name) != 0)
        file++;
    return file;
}

#endif
