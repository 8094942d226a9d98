#include "conformance/files/json/json_out.h"
#include "util/common.h"
#include "util/os/libc.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

static const char *non_finite_word(const double value)
{
    if (isnan(value))
        return "nan";
    return value > 0 ? "inf" : "-inf";
}

json_t *tx_json_number(const double value)
{
    return isfinite(value) ? json_real(value) : json_string(non_finite_word(value));
}

json_t *tx_json_floats(const float *const values, const size_t count)
{
    json_t *const list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, tx_json_number(values[i]));
    return list;
}

json_t *tx_json_text(const char *const text)
{
    char *const copy = strdup(text);
    if (!copy)
        return NULL;
    tx_text_sanitise(copy);
    json_t *const string = json_string(copy);
    free(copy);
    return string;
}

static void print_real(FILE *const stream, const double value)
{
    char digits[32];
    const bool whole = value == floor(value) && fabs(value) < 1e15;
    snprintf(digits, sizeof digits, whole ? "%.0f" : "%.6g", value);
    if (!whole && (float)strtod(digits, NULL) != (float)value)
        snprintf(digits, sizeof digits, "%.9g", value);
    fputs(value == 0 && signbit(value) ? "-0.0" : digits, stream);
}

static bool holds_containers(const json_t *const list)
{
    const json_t *const first = json_array_get(list, 0);
    return json_is_array(first) || json_is_object(first);
}

/* Whether a list of lists or objects lies anywhere within. */
static bool is_bulky(json_t *const json)
{
    bool bulky = holds_containers(json);
    for (void *at = json_object_iter(json); at && !bulky; at = json_object_iter_next(json, at))
        bulky = is_bulky(json_object_iter_value(at));
    return bulky;
}

static void print_value(FILE *stream, json_t *json, int depth);

static void print_container(FILE *const stream, json_t *const json, const int depth)
{
    const bool object = json_is_object(json), spread = depth == 0 || is_bulky(json);
    const size_t count = object ? json_object_size(json) : json_array_size(json);
    void *at = json_object_iter(json);
    fputc(object ? '{' : '[', stream);
    for (size_t i = 0; i < count; i++, at = json_object_iter_next(json, at)) {
        if (i)
            fputs(spread ? "," : ", ", stream);
        if (spread)
            fprintf(stream, "\n%*s", depth + 1, "");
        if (object) {
            json_t *const key = json_string(json_object_iter_key(at));
            json_dumpf(key, stream, JSON_ENCODE_ANY);
            json_decref(key);
            fputs(": ", stream);
        }
        print_value(stream, object ? json_object_iter_value(at) : json_array_get(json, i), depth + 1);
    }
    if (spread && count)
        fprintf(stream, "\n%*s", depth, "");
    fputc(object ? '}' : ']', stream);
}

static void print_value(FILE *const stream, json_t *const json, const int depth)
{
    if (json_is_real(json))
        print_real(stream, json_real_value(json));
    else if (json_is_object(json) || json_is_array(json))
        print_container(stream, json, depth);
    else
        json_dumpf(json, stream, JSON_ENCODE_ANY);
}

void tx_json_print(FILE *const stream, const void *const json)
{
    print_value(stream, (json_t *)json, 0);
    fputc('\n', stream);
}

void tx_json_print_image(FILE *const stream, const tx_image *const image, const bool with_size)
{
    fputc('{', stream);
    if (with_size)
        fprintf(stream, "\"size\": [%d, %d], ", image->width, image->height);
    fputs("\"values\": [", stream);
    for (size_t i = 0; i < tx_image_pixel_count(image); i++) {
        fputs(i ? ",\n [" : "\n [", stream);
        for (int c = 0; c < 4; c++) {
            const double value = image->pixels[i][c];
            if (!isfinite(value))
                fprintf(stream, "\"%s\"", non_finite_word(value));
            else
                fprintf(stream, value == 0 && signbit(value) ? "%.1f" : "%.9g", value);
            fputs(c < 3 ? ", " : "]", stream);
        }
    }
    fputs("\n]}\n", stream);
}

void tx_json_print_values(FILE *const stream, const tx_case *const test, const tx_image *const image)
{
    if (!tx_case_has_low_bits(test)) {
        tx_json_print_image(stream, image, test->kind == TX_CASE_SCENE);
        return;
    }
    fputs("{\"values\": [", stream);
    for (size_t i = 0; i < 4 * test->lookup_count; i++) {
        const int64_t value = tx_integer_from_parts(image->pixels[i / 4][i % 4],
                                                    image->pixels[test->lookup_count + i / 4][i % 4]);
        fprintf(stream, "%s%lld%s",
                i % 4 ? ", "
                : i   ? ",\n ["
                      : "\n [",
                (long long)value, i % 4 == 3 ? "]" : "");
    }
    fputs("\n]}\n", stream);
}
