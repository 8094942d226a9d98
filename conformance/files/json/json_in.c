#include "conformance/files/json/json_in.h"
#include "conformance/case/names.h"
#include "conformance/files/json/lenient_json.h"
#include "util/common.h"
#include "util/os/libc.h"
#include "util/text/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static bool nests_too_deeply(const char *text)
{
    int32_t depth = 0;
    for (bool quoted = false; *text && depth <= TX_MAX_NESTING; text++) {
        if (quoted && *text == '\\' && text[1])
            text++;
        else if (*text == '"')
            quoted = !quoted;
        else if (!quoted)
            depth += (*text == '[' || *text == '{') - (*text == ']' || *text == '}');
    }
    return depth > TX_MAX_NESTING;
}

static const char *syntax_advice(const json_error_t *const problem)
{
    switch (json_error_code(problem)) {
    case json_error_invalid_utf8:
        return "save the file as UTF-8";
    case json_error_premature_end_of_input:
        return "the file is empty or cut short";
    case json_error_duplicate_key:
        return "keep one of the two";
    case json_error_numeric_overflow:
        return "write \"inf\" for infinity";
    default:
        return "JSON needs straight double quotes, and a comma between items";
    }
}

static tx_status parse_strict(const char *const path, const char *const text, json_t **const out,
                              tx_error *const error)
{
    if (nests_too_deeply(text))
        return TX_FAIL(error, TX_INVALID, "%s: lists and objects nest deeper than the limit of %d", path,
                       TX_MAX_NESTING);
    json_error_t problem;
    *out = json_loads(text, JSON_REJECT_DUPLICATES, &problem);
    if (!*out)
        return TX_FAIL(error, TX_INVALID, "%s:%d:%d: %s; %s", path, problem.line, problem.column,
                       problem.text, syntax_advice(&problem));
    return TX_OK;
}

tx_status tx_json_parse(const char *const path, const char *const text, json_t **const out,
                        tx_error *const error)
{
    char *const strict = tx_json_make_strict(text);
    *out = NULL;
    const tx_status status = strict ? parse_strict(path, strict, out, error)
                                    : TX_FAIL(error, TX_NO_MEMORY, "%s: out of memory", path);
    free(strict);
    return status;
}

tx_status tx_json_read(const char *const path, json_t **const out, tx_error *const error)
{
    tx_bytes text;
    *out = NULL;
    TX_TRY(tx_text_read(path, &text, error));
    const tx_status status = tx_json_parse(path, (const char *)text.data, out, error);
    free(text.data);
    return status;
}

static void describe_place(const tx_node *const node, char *const place, const size_t size)
{
    if (!node->parent)
        return;
    describe_place(node->parent, place, size);
    if (node->key)
        tx_text_append(place, size, "%s%.60s", *place ? "." : "", node->key);
    else
        tx_text_append(place, size, "[%zu]", node->index);
}

void tx_node_fail(const tx_node *const node, const char *const format, ...)
{
    if (node->reader->status != TX_OK)
        return;
    char place[256] = "", message[768];
    describe_place(node, place, sizeof place);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    node->reader->status = TX_FAIL(node->reader->error, TX_INVALID, "%s: %s%s%s", node->reader->path, place,
                                   *place ? ": " : "", message);
}

void tx_node_warn(const tx_node *const node, const char *const message)
{
    char place[256] = "";
    describe_place(node, place, sizeof place);
    tx_warn(&node->reader->warner, "%s: %s: %s", node->reader->path, place, message);
}

bool tx_node_check(const tx_node *const node, const tx_status status, const tx_error *const cause)
{
    if (status != TX_OK && node->reader->status == TX_OK) {
        tx_node_fail(node, "%s", cause->message);
        node->reader->status = status == TX_NO_MEMORY ? status : TX_INVALID;
    }
    return node->reader->status == TX_OK;
}

tx_node tx_node_key(const tx_node *const object, const char *const key)
{
    json_t *const value = json_object_get(object->value, key);
    return (tx_node){object->reader, json_is_null(value) ? NULL : value, object, key, 0};
}

tx_node tx_node_required(const tx_node *const object, const char *const key)
{
    const tx_node node = tx_node_key(object, key);
    if (!node.value)
        tx_node_fail(object, "\"%s\" is missing; add it", key);
    return node;
}

tx_node tx_node_item(const tx_node *const array, const size_t index)
{
    return (tx_node){array->reader, json_array_get(array->value, index), array, NULL, index};
}

bool tx_node_is_object(const tx_node *const node, const char *const keys[])
{
    if (!node->value)
        return false;
    if (!json_is_object(node->value))
        tx_node_fail(node, "must be an object, in { }");
    for (void *at = json_object_iter(node->value); at; at = json_object_iter_next(node->value, at)) {
        const char *const key = json_object_iter_key(at);
        const int32_t found = tx_name_find(keys, key);
        if (found >= 0 && strcmp(keys[found], key) == 0)
            continue;
        char advice[512];
        tx_name_advise(keys, key, advice, sizeof advice);
        tx_node_fail(node, "unknown key \"%.60s\"; %s", key, advice);
    }
    return node->reader->status == TX_OK;
}

void tx_node_warn_of_other_keys(const tx_node *const node, const char *const keys[])
{
    tx_error complaint;
    tx_reader trial = {.path = node->reader->path, .error = &complaint};
    tx_node copy = *node;
    copy.reader = &trial;
    tx_node_is_object(&copy, keys);
    if (trial.status != TX_OK)
        tx_warn(&node->reader->warner, "%s", complaint.message);
}

size_t tx_node_length(const tx_node *const node, const size_t least, const size_t most)
{
    if (!node->value)
        return 0;
    const size_t length = json_array_size(node->value);
    if (!json_is_array(node->value))
        tx_node_fail(node, "must be a list, in [ ]");
    else if (least == most && length != least)
        tx_node_fail(node, "must have %zu items, not %zu", least, length);
    else if (length < least || length > most)
        tx_node_fail(node, "must have %zu to %zu items, not %zu", least, most, length);
    return node->reader->status == TX_OK ? length : 0;
}

float tx_node_float(const tx_node *const node, const float fallback)
{

    if (!node->value)
        return fallback;
    if (json_is_number(node->value))
        return (float)json_number_value(node->value);
    const char *const text = json_is_string(node->value) ? json_string_value(node->value) : "";
    const char *const digits = text + (*text == '-' || *text == '+');
    char *end;
    const float value = strtof(text, &end);
    const bool whole_text = end != text && (!*end || strcasecmp(end, "f") == 0),
               hex = strncasecmp(digits, "0x", 2) == 0;
    if (whole_text && hex && !strpbrk(digits, "pP"))
        tx_node_fail(node,
                     "\"%.40s\" could be a number or a pattern of bits; a hex float has an exponent, as in "
                     "\"0x1.8p-3\"",
                     text);
    else if (whole_text && (hex || isalpha((unsigned char)*digits)))
        return isnan(value) ? NAN : value;
    else
        tx_node_fail(node, "must be a number without quotes, or \"nan\", \"inf\", \"-inf\" or a hex float "
                           "such as \"0x1.8p-3\"");
    return fallback;
}

static int32_t node_int(const tx_node *const node, const int32_t least, const int32_t most,
                        const int32_t fallback)
{
    if (!node->value)
        return fallback;
    const double value = json_number_value(node->value);
    if (!json_is_number(node->value) || value != floor(value))
        tx_node_fail(node, "must be a whole number, without quotes");
    else if (value < least || value > most)
        tx_node_fail(node, "must be from %d to %d, not %.10g", least, most, value);
    else
        return (int32_t)value;
    return fallback;
}

unsigned tx_node_name(const tx_node *const node, const char *const names[], const unsigned fallback)
{
    if (!node->value)
        return fallback;
    char word[64], advice[512];
    snprintf(word, sizeof word, "%s", json_is_string(node->value) ? json_string_value(node->value) : "");
    const int32_t found = tx_name_find(names, tx_text_trim(word));
    if (found >= 0)
        return (unsigned)found;
    tx_name_advise(names, word, advice, sizeof advice);
    if (json_is_string(node->value))
        tx_node_fail(node, "unknown value \"%s\"; %s", word, advice);
    else
        tx_node_fail(node, "must be a word in quotes; %s", advice);
    return fallback;
}

float tx_get_float(const tx_node *const object, const char *const key, const float fallback)
{
    const tx_node node = tx_node_key(object, key);
    return tx_node_float(&node, fallback);
}

int32_t tx_get_int(const tx_node *const object, const char *const key, const int32_t least,
                   const int32_t most, const int32_t fallback)
{
    const tx_node node = tx_node_key(object, key);
    return node_int(&node, least, most, fallback);
}

bool tx_get_bool(const tx_node *const object, const char *const key, const bool fallback)
{
    const tx_node node = tx_node_key(object, key);
    if (node.value && !json_is_boolean(node.value))
        tx_node_fail(&node, "must be true or false, without quotes");
    return node.value ? json_is_true(node.value) : fallback;
}

const char *tx_get_string(const tx_node *const object, const char *const key, const char *const fallback)
{
    const tx_node node = tx_node_key(object, key);
    if (node.value && !json_is_string(node.value))
        tx_node_fail(&node, "must be text in quotes");
    return json_is_string(node.value) ? json_string_value(node.value) : fallback;
}

unsigned tx_get_name(const tx_node *const object, const char *const key, const char *const names[],
                     const unsigned fallback)
{
    const tx_node node = tx_node_key(object, key);
    return tx_node_name(&node, names, fallback);
}

size_t tx_get_floats(const tx_node *const object, const char *const key, const size_t least,
                     const size_t most, float *const out)
{
    const tx_node list = tx_node_key(object, key);
    const size_t count = tx_node_length(&list, least, most);
    for (size_t i = 0; i < count; i++) {
        const tx_node item = tx_node_item(&list, i);
        out[i] = tx_node_float(&item, 0);
    }
    return count;
}

size_t tx_get_ints(const tx_node *const object, const char *const key, const size_t least, const size_t most,
                   int32_t *const out)
{
    const tx_node list = tx_node_key(object, key);
    const size_t count = tx_node_length(&list, least, most);
    for (size_t i = 0; i < count; i++) {
        const tx_node item = tx_node_item(&list, i);
        out[i] = node_int(&item, -INT32_MAX, INT32_MAX, 0);
    }
    return count;
}

void tx_check_format_version(const tx_node *const root, const int32_t newest)
{
    const tx_node node = tx_node_key(root, "format");
    if (!node.value)
        tx_node_fail(root, "\"format\" is missing; add \"format\": %d", newest);
    const int32_t version = node_int(&node, 1, INT32_MAX, newest);
    if (version > newest)
        tx_node_fail(&node, "version %d is newer than this texact reads (%d); upgrade texact", version,
                     newest);
}

tx_status tx_check_work(const tx_reader *const reader, const double work, tx_error *const error)
{
    if (reader->work_limit > 0 && reader->work + work > reader->work_limit)
        return TX_FAIL(
            error, TX_INVALID,
            "the case needs %.3g samples of work, over the limit of %.3g; make it smaller, or raise "
            "the limit with --work-limit",
            reader->work + work, reader->work_limit);
    return TX_OK;
}

void tx_charge_work(const tx_node *const node, const double work)
{
    tx_error cause;
    tx_node_check(node, tx_check_work(node->reader, work, &cause), &cause);
    node->reader->work += work;
}
