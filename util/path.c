#include "util/path.h"

#include "util/os/libc.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

/* No file system takes a name of this length. */
#define OVERLONG_NAME 256

#define LONGEST_COMPONENT 159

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

static bool starts_with_drive(const char *const path)
{
    return TX_ON_WINDOWS && isalpha((unsigned char)path[0]) && path[1] == ':';
}

const char *tx_path_name(const char *const path)
{
    const char *name = starts_with_drive(path) ? path + 2 : path;
    for (const char *end = strpbrk(name, TX_PATH_SEPARATORS); end; end = strpbrk(name, TX_PATH_SEPARATORS))
        name = end + 1;
    return name;
}

tx_path tx_path_beside(const char *const file, const char *const name)
{
    const bool absolute = strspn(name, TX_PATH_SEPARATORS) || starts_with_drive(name);
    return tx_path_format("%.*s%s", absolute ? 0 : (int)(tx_path_name(file) - file), file, name);
}

bool tx_path_ends_with(const char *const path, const char *const suffix)
{
    return strlen(path) >= strlen(suffix) && strcasecmp(path + strlen(path) - strlen(suffix), suffix) == 0;
}

/* On Windows these name devices, whatever follows a dot. */
static bool is_device_name(const char *const name)
{
    static const char *const DEVICES[] = {"con", "prn", "aux", "nul", "com[0-9]", "lpt[0-9]"};
    char stem[8];
    snprintf(stem, sizeof stem, "%.*s", (int)strcspn(name, "."), name);
    for (size_t i = 0; i < sizeof DEVICES / sizeof *DEVICES; i++)
        if (fnmatch(DEVICES[i], stem, FNM_CASEFOLD) == 0)
            return true;
    return false;
}

static tx_path component(const char *const name, const size_t longest_kept, const size_t longest_start)
{
    char safe[LONGEST_COMPONENT + 1] = "";
    uint32_t hash = 2166136261U;
    for (size_t i = 0; name[i]; i++) {
        const unsigned char letter = (unsigned char)name[i];
        hash = (hash ^ letter) * 16777619U;
        if (i < longest_kept)
            safe[i] = (char)(isalnum(letter) || (i > 0 && strchr("._-", letter)) ? letter : '_');
    }
    if (is_device_name(safe))
        safe[0] = '_';
    /* Windows drops a last dot. */
    const bool is_fine = *name && strcmp(safe, name) == 0 && !tx_path_ends_with(name, ".");
    return is_fine ? tx_path_format("%s", safe) : tx_path_format("%.*s-%08x", (int)longest_start, safe, hash);
}

tx_path tx_path_component(const char *const name)
{
    return component(name, LONGEST_COMPONENT, LONGEST_COMPONENT);
}

tx_path tx_path_short_component(const char *const name, const size_t most)
{
    return component(name, most, most - strlen("-12345678"));
}

bool tx_paths_add(tx_paths *const paths, const char *const path)
{
    char **const grown = realloc(paths->items, (paths->count + 1) * sizeof *grown);
    if (!grown)
        return false;
    paths->items = grown;
    grown[paths->count] = strdup(path);
    return grown[paths->count++] != NULL;
}

void tx_paths_destroy(tx_paths *const paths)
{
    for (size_t i = 0; i < paths->count; i++)
        free(paths->items[i]);
    free(paths->items);
    *paths = (tx_paths){0};
}
