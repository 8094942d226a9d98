#include "reports/reproducer/listing.h"
#include "util/embedded.h"
#include "util/text/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>

#define COLUMNS 110

/* Where a line that starts at `column` must be broken, or its length. */
static int break_of(const char *const text, const int column)
{
    int last = 0;
    bool quoted = false;
    for (int i = 0; text[i] && (i + column < COLUMNS || !last); i++) {
        quoted ^= text[i] == '"';
        last = !quoted && text[i] == ',' && text[i + 1] == ' ' ? i + 1 : last;
    }
    return last && (int)strlen(text) + column > COLUMNS ? last : (int)strlen(text);
}

void tx_line(tx_listing *const out, const char *const format, ...)
{
    char whole[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(whole, sizeof whole, format, arguments);
    va_end(arguments);
    out->depth -= *whole == '}';
    const char *text = whole;
    for (int indent = 4 * out->depth; *text; indent = 4 * out->depth + 4) {
        const int length = break_of(text, indent + (out->prefix ? 6 : 0));
        fprintf(out->stream, "%s%*s%.*s%s", out->prefix ? out->prefix : "", indent, "", length, text,
                out->suffix ? out->suffix : "\n");
        text += length + (text[length] != '\0');
    }
    out->depth += text > whole && text[-1] == '{';
}

void tx_blank_line(tx_listing *const out)
{
    fputc('\n', out->stream);
}

tx_listing tx_begin_string(const tx_listing *const out, const char *const name)
{
    tx_listing quoted = *out;
    quoted.prefix = "\n    \"";
    quoted.suffix = "\\n\"";
    fprintf(out->stream, "static const char *%s =", name);
    return quoted;
}

void tx_end_string(tx_listing *const quoted)
{
    fputs(";\n", quoted->stream);
}

void tx_paste(tx_listing *const out, const char *const file, const char *const name)
{
    const tx_path heading = tx_path_format("//@ %s\n", name);
    const char *const start =
        strstr(tx_embedded_find(tx_report_files, file)->data, heading.text) + strlen(heading.text);
    const char *const end = strstr(start, "//@ ");
    fwrite(start, 1, end ? (size_t)(end - start) : strlen(start), out->stream);
}

tx_path tx_upper(const char *const word)
{
    tx_path upper = tx_path_format("%s", word);
    for (char *at = upper.text; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    return upper;
}

static tx_path literal_of(const float value)
{
    if (!isfinite(value))
        return tx_path_format("%s", isnan(value) ? "NAN" : value < 0 ? "-INFINITY" : "INFINITY");
    if (value == 0)
        return tx_path_format("%s", signbit(value) ? "-0.0" : "0");
    tx_path literal;
    int digits = 6;
    do
        literal = tx_path_format("%.*g", digits++, value);
    while ((float)strtod(literal.text, NULL) != value);
    return literal;
}

tx_path tx_floats(const float *const values, const int32_t count)
{
    tx_path list = {""};
    for (int32_t i = 0; i < count; i++)
        tx_text_append(list.text, sizeof list.text, "%s%s", i ? ", " : "", literal_of(values[i]).text);
    return list;
}

tx_path tx_integers(const int32_t *const values, const int32_t count)
{
    tx_path list = {""};
    for (int32_t i = 0; i < count; i++)
        tx_text_append(list.text, sizeof list.text, "%s%d", i ? ", " : "", values[i]);
    return list;
}

tx_path tx_in_comment(const char *const text)
{
    tx_path safe = tx_path_format("%s", text);
    tx_text_sanitise(safe.text);
    /* A backslash, or the trigraph of one, could join the next line's star to a slash. */
    for (char *at = safe.text; *at; at++)
        if (*at == '\\' || (*at == '?' && at[1] == '?') ||
            (*at == '*' && (at[1] == '/' || (at > safe.text && at[-1] == '/'))))
            *at = '_';
    return safe;
}

tx_path tx_in_string(const char *text)
{
    tx_path safe = {""};
    for (; *text; text++)
        if (*text >= ' ' && *text <= '~' && !strchr("\"\\?", *text))
            tx_text_append(safe.text, sizeof safe.text, "%c", *text);
        else
            tx_text_append(safe.text, sizeof safe.text, "\\%03o", (unsigned char)*text);
    return safe;
}
