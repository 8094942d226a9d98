#include "util/path.h"

#include "util/os/libc.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

/* No file system takes a name of this length. */
#define OVERLONG_NAME 256

tx_path tx_path_format(const char *const format, ...)
{
    tx_path path;
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(path.text, sizeof path.text, format, arguments) >= (int)sizeof path.text) {
        memset(path.text, '.', OVERLONG_NAME);
        path.text[OVERLONG_NAME] = '\0';
    }
    va_end(arguments);
    return path;
}

tx_path tx_path_beside(const char *const file, const char *const name)
{
    const char *const slash = strrchr(file, '/');
    return tx_path_format("%.*s%s", slash && name[0] != '/' ? (int)(slash - file + 1) : 0, file, name);
}

bool tx_path_ends_with(const char *const path, const char *const suffix)
{
    return strlen(path) >= strlen(suffix) && strcasecmp(path + strlen(path) - strlen(suffix), suffix) == 0;
}

tx_path tx_path_component(const char *const name)
{
    char safe[160] = "";
    uint32_t hash = 2166136261U;
    for (size_t i = 0; name[i]; i++) {
        const unsigned char letter = (unsigned char)name[i];
        hash = (hash ^ letter) * 16777619U;
        if (i + 1 < sizeof safe)
            safe[i] = (char)(isalnum(letter) || (i > 0 && strchr("._-", letter)) ? letter : '_');
    }
    return *name && strcmp(safe, name) == 0 ? tx_path_format("%s", safe)
                                            : tx_path_format("%s-%08x", safe, hash);
}
