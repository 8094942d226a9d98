#include "run/scheduling/memory.h"

#include "conformance/case/work.h"
#include "util/common.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MIB 0x1p20
/* Smaller cases are not worth the reading of three files. */
#define LARGE_CASE_BYTES (256 * MIB)

/* The number after `key` at the start of a line; infinite if there is none. */
static double number_in(const char *const path, const char *const key)
{
    FILE *const file = fopen(path, "re");
    double value = INFINITY;
    char line[128];
    while (file && fgets(line, sizeof line, file)) {

        const double number = strncmp(line, key, strlen(key)) == 0 ? strtod(line + strlen(key), NULL) : 0;
        if (number > 0)
            value = number;
    }
    if (file)
        fclose(file);
    return value;
}

tx_status tx_check_memory(const tx_case *const test, tx_error *const error)
{
    const double needed = tx_case_memory(test);
    if (needed < LARGE_CASE_BYTES)
        return TX_OK;
    const double group = tx_min(number_in("/sys/fs/cgroup/memory.max", ""),
                                number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""));
    const double available = tx_min(group, 1024 * number_in("/proc/meminfo", "MemAvailable:"));
    return needed <= available
               ? TX_OK
               : TX_FAIL(error, TX_NO_MEMORY, "out of memory: it needs about %.0f MiB, and %.0f MiB are free",
                         needed / MIB, available / MIB);
}
