#include "util/activity.h"

#include <stdatomic.h>
#include <stdio.h>

static _Atomic(const char *) current;
static atomic_uint percent;

void tx_activity_note(const char *const what, const size_t done, const size_t total)
{
    percent = done < total ? (unsigned)(100.0 * (double)done / (double)total) : 0;
    current = done < total ? what : NULL;
}

void tx_activity_describe(char *const text, const size_t size)
{
    const char *const what = current;
    text[0] = '\0';
    if (what)
        snprintf(text, size, "%s, %u%%", what, percent);
}
