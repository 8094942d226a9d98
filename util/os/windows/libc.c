#include "util/os/windows/libc.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

static int folded(const char letter, const int flags)
{
    return flags & TX_FOLD_CASE ? tolower((unsigned char)letter) : (unsigned char)letter;
}

/* Passes over "[:digit:]" or its like, if that is next. */
static bool take_class(const char **const at, const char letter, bool *const found)
{
    static const struct {
        const char *name;
        int (*has)(int letter);
    } CLASSES[] = {{"[:alnum:]", isalnum}, {"[:alpha:]", isalpha},  {"[:digit:]", isdigit},
                   {"[:lower:]", islower}, {"[:upper:]", isupper},  {"[:punct:]", ispunct},
                   {"[:space:]", isspace}, {"[:xdigit:]", isxdigit}};
    for (size_t i = 0; i < sizeof CLASSES / sizeof *CLASSES; i++) {
        if (strncmp(*at, CLASSES[i].name, strlen(CLASSES[i].name)) != 0)
            continue;
        *at += strlen(CLASSES[i].name);
        *found = *found || CLASSES[i].has((unsigned char)letter);
        return true;
    }
    return false;
}

static int take_letter(const char **const at, const int flags)
{
    *at += (*at)[0] == '\\' && (*at)[1];
    return folded(*(*at)++, flags);
}

/* `at` follows a '['. Returns what follows the set, or NULL if it has no end. */
static const char *match_set(const char *at, const char letter, const int flags, bool *const matches)
{
    const bool negated = *at == '!' || *at == '^';
    const char *const first = at + negated;
    bool found = false;
    at = first;
    while (*at && (*at != ']' || at == first)) {
        if (take_class(&at, letter, &found))
            continue;
        const int low = take_letter(&at, flags);
        const bool is_range = at[0] == '-' && at[1] && at[1] != ']';
        at += is_range;
        const int high = is_range ? take_letter(&at, flags) : low;
        found = found || (low <= folded(letter, flags) && folded(letter, flags) <= high);
    }
    *matches = found != negated;
    return *at ? at + 1 : NULL;
}

/* The rest of the pattern, if its first element stands for the letter. */
static const char *match_one(const char *pattern, const char letter, const int flags)
{
    bool matches;
    const char *const after_set = *pattern == '[' ? match_set(pattern + 1, letter, flags, &matches) : NULL;
    if (after_set)
        return matches ? after_set : NULL;
    if (*pattern == '?')
        return pattern + 1;
    pattern += *pattern == '\\';
    return *pattern && folded(*pattern, flags) == folded(letter, flags) ? pattern + 1 : NULL;
}

int tx_fnmatch(const char *pattern, const char *text, const int flags)
{
    /* Only the last star ever needs to take more. */
    const char *after_star = NULL, *star_end = NULL;
    while (*text) {
        if (*pattern == '*') {
            after_star = ++pattern;
            star_end = text;
            continue;
        }
        pattern = match_one(pattern, *text++, flags);
        if (pattern)
            continue;
        if (!after_star)
            return 1;
        pattern = after_star;
        text = ++star_end;
    }
    return pattern[strspn(pattern, "*")] != '\0';
}

char *tx_strcasestr(const char *text, const char *const wanted)
{
    for (; strncasecmp(text, wanted, strlen(wanted)) != 0; text++)
        if (!*text)
            return NULL;
    return (char *)text;
}

void *tx_memmem(const void *const data, const size_t size, const void *const wanted, const size_t wanted_size)
{
    for (size_t at = 0; at + wanted_size <= size; at++)
        if (memcmp((const char *)data + at, wanted, wanted_size) == 0)
            return (char *)data + at;
    return NULL;
}

void *tx_memrchr(const void *const data, const int wanted, size_t size)
{
    while (size--)
        if (((const unsigned char *)data)[size] == (unsigned char)wanted)
            return (char *)data + size;
    return NULL;
}
