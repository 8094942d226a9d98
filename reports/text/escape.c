#include "reports/text/escape.h"

#include <ctype.h>
#include <nettle/base64.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static int printable(const char letter)
{
    return iscntrl((unsigned char)letter) ? '?' : (unsigned char)letter;
}

void tx_print_xml(FILE *const stream, const char *text)
{
    for (; *text; text++) {
        if (strchr("<>&\"'", *text))
            fprintf(stream, "&#%d;", *text);
        else
            fputc(*text == '\n' ? '\n' : printable(*text), stream);
    }
}

void tx_print_markdown(FILE *const stream, const char *const text)
{
    for (const char *letter = text; *letter; letter++) {
        /* An underscore inside a word is not emphasis, and case names are full of them. */
        const bool inert = *letter == '_' && letter > text && isalnum((unsigned char)letter[-1]) &&
                           isalnum((unsigned char)letter[1]);
        if (strchr("<>&|`*_[]\\~@$#", *letter) && !inert)
            fprintf(stream, "&#%d;", *letter);
        else
            fputc(printable(*letter), stream);
    }
}

void tx_print_csv(FILE *const stream, const char *text)
{
    const bool quoted =
        strpbrk(text, ",\"") || text[0] == '#' || text[0] == ' ' || (*text && text[strlen(text) - 1] == ' ');
    if (quoted)
        fputc('"', stream);
    if (text[0] && strchr("=+-@'", text[0]))
        fputc('\'', stream);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', stream);
        fputc(printable(*text), stream);
    }
    if (quoted)
        fputc('"', stream);
}

void tx_print_plain(FILE *const stream, const char *text)
{
    for (; *text; text++)
        fputc(printable(*text), stream);
}

char *tx_base64(const uint8_t *const data, const size_t size)
{
    char *const text = calloc(BASE64_ENCODE_RAW_LENGTH(size) + 1, 1);
    if (text)
        base64_encode_raw(text, size, data);
    return text;
}

void tx_print_row_name(FILE *const stream, const char *const name, const int width)
{
    const int length = (int)strlen(name);
    tx_print_plain(stream, name);
    fprintf(stream, "%s%*s", length > width ? "\n" : "", length > width ? width : width - length, "");
}
