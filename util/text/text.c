#include "util/text/text.h"
#include "util/common.h"
#include "util/os/libc.h"

#include <ctype.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

/* By its byte-order mark, which Notepad and PowerShell always write. */
static const char *wide_encoding(const tx_bytes *const text)
{
    static const struct {
        const char *mark, *encoding;
        size_t size;
    } MARKS[] = {{"\xff\xfe\0\0", "UTF-32LE", 4},
                 {"\0\0\xfe\xff", "UTF-32BE", 4},
                 {"\xff\xfe", "UTF-16LE", 2},
                 {"\xfe\xff", "UTF-16BE", 2}};
    for (size_t i = 0; i < TX_COUNT(MARKS); i++)
        if (text->size >= MARKS[i].size && memcmp(text->data, MARKS[i].mark, MARKS[i].size) == 0)
            return MARKS[i].encoding;
    return NULL;
}

static tx_status convert(const char *const path, const char *const encoding, tx_bytes *const text,
                         tx_error *const error)
{
    size_t unread = text->size, room = 2 * text->size;
    char *from = (char *)text->data, *const start = malloc(room + 1), *to = start;
    if (!start)
        return TX_OUT_OF_MEMORY(error);
    iconv_t converter = iconv_open("UTF-8", encoding);
    const bool opened = (intptr_t)converter != -1;
    const bool converted = opened && iconv(converter, &from, &unread, &to, &room) != (size_t)-1;
    if (opened)
        iconv_close(converter);
    const size_t offset = text->size - unread;
    *to = '\0';
    free(text->data);
    *text = (tx_bytes){(uint8_t *)start, (size_t)(to - start)};
    return converted ? TX_OK
                     : TX_FAIL(error, TX_INVALID, "%s: byte %zu is not valid %s; save the file as UTF-8",
                               path, offset, encoding);
}

tx_status tx_text_decode(const char *const path, tx_bytes *const text, tx_error *const error)
{
    const char *const encoding = wide_encoding(text);
    tx_status status = encoding ? convert(path, encoding, text, error) : TX_OK;
    if (status == TX_OK && strlen((char *)text->data) != text->size)
        status = TX_FAIL(error, TX_INVALID,
                         "%s: byte %zu is NUL, so this is not UTF-8 text; save it as UTF-8, or as UTF-16 "
                         "with a byte-order mark",
                         path, strlen((char *)text->data));
    if (status != TX_OK) {
        free(text->data);
        *text = (tx_bytes){0};
        return status;
    }
    while (strncmp((char *)text->data, "\xef\xbb\xbf", 3) == 0) {
        text->size -= 3;
        memmove(text->data, text->data + 3, text->size + 1);
    }
    return TX_OK;
}

tx_status tx_text_read(const char *const path, tx_bytes *const out, tx_error *const error)
{
    TX_TRY(tx_file_read(path, TX_MAX_TEXT_BYTES, out, error));
    return tx_text_decode(path, out, error);
}

/* The length of the space at `text`. No-break spaces arrive with text pasted from web pages, and byte-order
 * marks with files joined end to end. */
static size_t space_length(const char *const text)
{
    if (isspace((unsigned char)*text))
        return 1;
    if (strncmp(text, "\xc2\xa0", 2) == 0)
        return 2;
    return strncmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
}

char *tx_text_trim(char *text)
{
    while (space_length(text))
        text += space_length(text);
    char *end = text;
    for (char *at = text; *at;) {
        const size_t space = space_length(at);
        at += space ? space : 1;
        end = space ? end : at;
    }
    *end = '\0';
    return text;
}

char *tx_lines_next(tx_lines *const lines)
{
    while (lines->rest && *lines->rest) {
        char *const start = lines->rest, *const end = start + strcspn(start, "\r\n");
        lines->rest = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
        lines->number++;
        *end = '\0';
        char *const line = tx_text_trim(start);
        if (*line && (lines->with_comments || *line != '#'))
            return line;
    }
    return NULL;
}

/* The length of the printable UTF-8 character at `text`, or 0. */
static size_t character_length(const unsigned char *const text)
{
    utf8proc_int32_t code;
    const utf8proc_ssize_t length =
        utf8proc_iterate(text, (utf8proc_ssize_t)strnlen((const char *)text, 4), &code);
    /* XML has no place for the last two. */
    const bool printable =
        length > 0 && utf8proc_category(code) != UTF8PROC_CATEGORY_CC && code != 0xfffe && code != 0xffff;
    return printable ? (size_t)length : 0;
}

void tx_text_sanitise(char *text)
{
    while (*text) {
        const size_t length = character_length((const unsigned char *)text);
        if (!length)
            *text = '?';
        text += length ? length : 1;
    }
}

void tx_text_append(char *const text, const size_t size, const char *const format, ...)
{
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, size - used, format, arguments);
    va_end(arguments);
}

bool tx_text_is_printable(const char *text)
{
    while (*text && character_length((const unsigned char *)text))
        text += character_length((const unsigned char *)text);
    return !*text;
}
