#include "conformance/files/json/lenient_json.h"

#include "util/common.h"
#include "util/os/libc.h"

#include <stdlib.h>
#include <string.h>

#define WORD_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-."
#define MOST_INTEGER_DIGITS 18

/* 0 if there is no comment here. One that never ends is left for the parser to refuse. */
static size_t comment_length(const char *const text)
{
    if (text[0] == '#' || strncmp(text, "//", 2) == 0)
        return strcspn(text, "\r\n");
    const char *const end = strncmp(text, "/*", 2) == 0 ? strstr(text + 2, "*/") : NULL;
    return end ? (size_t)(end + 2 - text) : 0;
}

static size_t string_length(const char *const text)
{
    size_t length = 1;
    while (text[length] && text[length] != '"')
        length += 1U + (text[length] == '\\' && text[length + 1]);
    return length + (text[length] == '"');
}

static bool is_non_finite(const char *word, size_t length)
{
    static const char *const WORDS[] = {"nan", "inf", "infinity"};
    const size_t sign = *word == '-' || *word == '+';
    for (size_t i = 0; i < TX_COUNT(WORDS); i++)
        if (length - sign == strlen(WORDS[i]) && strncasecmp(word + sign, WORDS[i], length - sign) == 0)
            return true;
    return false;
}

/* Returns the end of what it wrote, which is at most two bytes longer than the word. */
static char *copy_word(char *to, const char *const word, const size_t length)
{
    const size_t sign = *word == '-';
    const bool quoted = is_non_finite(word, length),
               integer = strspn(word + sign, "0123456789") == length - sign;
    if (quoted)
        *to++ = '"';
    to = mempcpy(to, word, length);
    if (quoted)
        *to++ = '"';
    else if (integer && (length - sign > MOST_INTEGER_DIGITS || (length == 2 && strncmp(word, "-0", 2) == 0)))
        to = mempcpy(to, ".0", 2);
    return to;
}

char *tx_json_make_strict(const char *text)
{
    char *const strict = malloc(2 * strlen(text) + 1), *to = strict, *comma = NULL;
    bool after_value = false;
    while (strict && *text) {
        const size_t comment = comment_length(text), word = strspn(text, WORD_LETTERS);
        const size_t length = comment ? comment : word ? word : *text == '"' ? string_length(text) : 1;
        const bool blank = comment || strchr(" \t\r\n", *text);
        if (comma && (*text == ']' || *text == '}'))
            *comma = ' ';
        if (!blank) {
            comma = *text == ',' && after_value ? to : NULL;
            after_value = !strchr(",:[{", *text);
        }
        for (size_t i = 0; i < comment; i++)
            *to++ = text[i] == '\n' ? '\n' : ' ';
        if (!comment)
            to = word ? copy_word(to, text, length) : mempcpy(to, text, length);
        text += length;
    }
    if (strict)
        *to = '\0';
    return strict;
}
