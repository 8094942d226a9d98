#include "cli/deqp_options.h"

#include "util/common.h"
#include "util/os/libc.h"

#include <stdio.h>
#include <string.h>

/* texact has no window, draws to its own targets, keeps no shader cache and has no randomness. */
static const char *const HARMLESS[] = {"archive-dir",
                                       "base-seed",
                                       "crashhandler",
                                       "egl-display-type",
                                       "egl-pixmap-type",
                                       "egl-window-type",
                                       "gl-config-id",
                                       "gl-config-name",
                                       "log-compact",
                                       "log-decompiled-spirv",
                                       "log-empty-loginfo",
                                       "log-flush",
                                       "log-shader-sources",
                                       "print-validation-errors",
                                       "quiet",
                                       "screen-rotation",
                                       "shadercache",
                                       "shadercache-*",
                                       "surface-height",
                                       "surface-type",
                                       "surface-width",
                                       "terminate-on-device-lost",
                                       "test-iteration-count",
                                       "visibility",
                                       "watchdog",
                                       "watchdog-*"};

static bool is_harmless(const char *const argument)
{
    static const char PREFIX[] = "--deqp-";
    char name[64];
    if (strncmp(argument, PREFIX, strlen(PREFIX)) != 0)
        return false;
    snprintf(name, sizeof name, "%.*s", (int)strcspn(argument + strlen(PREFIX), "="),
             argument + strlen(PREFIX));
    for (size_t i = 0; i < TX_COUNT(HARMLESS); i++)
        if (fnmatch(HARMLESS[i], name, 0) == 0)
            return true;
    return false;
}

int cli_drop_harmless_deqp_options(const int argc, char **const argv)
{
    int kept = 0;
    for (int i = 0; i < argc; i++) {
        if (!is_harmless(argv[i]))
            argv[kept++] = argv[i];
        else if (!strchr(argv[i], '=') && i + 1 < argc && argv[i + 1][0] != '-')
            i++;
    }
    return kept;
}
