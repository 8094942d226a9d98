#include "reports/reproducer/program.h"

#include "conformance/diagnosis/scope.h"

#include "conformance/case/format_ids.h"
#include "conformance/envelope/rules/clause.h"
#include "reports/reproducer/data.h"
#include "util/text/shell.h"
#include "util/text/text.h"

static const struct {
    const char *includes, *libraries; /* the first is a part of common.inc */
    void (*write)(tx_listing *out);
} APIS[] = {
    [TX_API_VULKAN] = {"Vulkan", "-lvulkan", tx_write_vulkan},
    [TX_API_GL] = {"OpenGL", "-lEGL -lGL", tx_write_gl},
    [TX_API_GLES] = {"OpenGL ES", "-lEGL -lGLESv2", tx_write_gl},
    [TX_API_OPENCL] = {"OpenCL", "-lOpenCL", tx_write_opencl},
};

typedef struct expectation {
    tx_listing listing;
    tx_bounds bounds;
    float given[4];
} expectation;

static bool dies(const tx_listing *const out)
{
    return out->subject->verdict > TX_FAIL;
}

static double greatest_code(const tx_format_info *const info, const int c)
{
    return ldexp(1, info->bits[c] - (info->encoding == TX_ENCODING_SNORM)) - 1;
}

/* The program does not decode sRGB, and GL may widen a code before it is read. So a normalised target's
 * values are as they are stored, and a range reaches a quarter of a code beyond the codes in it. */
static tx_range as_stored(const tx_format format, const int c, tx_range range, const double slack)
{
    const tx_format_info *const info = tx_format_describe(format);
    if (tx_format_is_float(format) || tx_format_is_integer(format) || c >= info->channels ||
        !tx_range_is_finite(range))
        return range;
    if (info->encoding == TX_ENCODING_SRGB && c < 3)
        range = (tx_range){tx_linear_to_srgb(range.low), tx_linear_to_srgb(range.high)};
    const double greatest = greatest_code(info, c), low = ceil(range.low * greatest - 0.02);
    return (tx_range){(low - (low == -greatest) - slack) / greatest,
                      (floor(range.high * greatest + 0.02) + slack) / greatest};
}

static tx_path channel_of(const tx_listing *const out, const tx_format format, const int c)
{
    const tx_format_info *const info = tx_format_describe(format);
    const tx_path word = tx_path_format("pixel[%d]", info->packed                 ? 0
                                                     : info->blue_first && c != 3 ? 2 - c
                                                                                  : c);
    const tx_path code =
        info->packed ? tx_path_format("(%s >> %d & %u)", word.text, info->shift[c], (1U << info->bits[c]) - 1)
                     : word;
    if (c >= info->channels)
        return tx_path_format("%d", c == 3);
    if (info->encoding == TX_ENCODING_HALF || info->encoding == TX_ENCODING_UFLOAT)
        return tx_path_format("small_float(%s, %d)", code.text, tx_imin(info->bits[c] - 5, 10));
    if (info->encoding <= TX_ENCODING_SRGB)
        return tx_path_format("%s / %.1ff", code.text, greatest_code(info, c));
    return tx_path_format("%s%s", code.text, out->low_bits ? " & 0xffff" : "");
}

void tx_write_checker(tx_listing *const out, const tx_format format)
{
    const tx_encoding encoding = tx_format_describe(format)->encoding;
    tx_paste(out, "common.inc", "check");
    if (dies(out))
        tx_paste(out, "common.inc", "death");
    if (encoding == TX_ENCODING_HALF || encoding == TX_ENCODING_UFLOAT)
        tx_paste(out, "common.inc", "small floats");
}

void tx_begin_main(tx_listing *const out)
{
    tx_line(out, "int main(int argc, char **argv)");
    tx_line(out, "{");
    if (dies(out))
        tx_paste(out, "common.inc", "watch");
}

void tx_end_main(tx_listing *const out, const tx_format format)
{
    const size_t words = (size_t)tx_format_describe(format)->bytes / tx_format_word_bytes(format);
    const size_t place =
        out->pixel << (out->test->kind != TX_CASE_SCENE && out->test->implicit && out->api != TX_API_OPENCL);
    if (format == TX_FORMAT_RGBA32F) {
        tx_line(out, "return check(&pixels[%zu]);", place * words);
    } else {
        tx_line(out, "const %s *pixel = &pixels[%zu];", tx_word_type(format), place * words);
        tx_line(out, "return check((const float[]){%s, %s, %s, %s});", channel_of(out, format, 0).text,
                channel_of(out, format, 1).text, channel_of(out, format, 2).text,
                channel_of(out, format, 3).text);
    }
    tx_line(out, "}");
}

static void paragraph(tx_listing *const out, const char *const start, const char *const words)
{
    const tx_path safe = tx_in_comment(words);
    fputs(start, out->stream);
    size_t column = 0;
    for (const char *word = safe.text; *word; word += strspn(word, " ")) {
        const size_t length = strcspn(word, " ");
        if (column + length > 104)
            column = (size_t)fprintf(out->stream, "\n *");
        column += (size_t)fprintf(out->stream, " %.*s", (int)length, word);
        word += length;
    }
    fputc('\n', out->stream);
}

static void write_comment(const expectation *const self, tx_listing *const out)
{
    const tx_reproducer *const subject = out->subject;
    const tx_judgement *const judgement = subject->judgement;
    const size_t width = (size_t)tx_target_of(out->test).size[0];
    const tx_path place = out->test->kind == TX_CASE_SCENE
                              ? tx_path_format("pixel (%zu, %zu)", out->pixel % width, out->pixel / width)
                              : tx_path_format("lookup %zu", out->pixel);
    const tx_path driver = tx_path_format("%s (%s)", subject->device->renderer, subject->device->driver);
    char rule[160];
    tx_path build = {"cc"};
    tx_rule_name(out->api, judgement->clauses, rule, sizeof rule);
    tx_shell_append_word(TX_POSIX_SHELL, build.text, sizeof build.text, subject->file);
    paragraph(out, "/*", *subject->cause ? subject->cause : "A case of texact " TX_VERSION ".");
    fputs(" *\n", out->stream);
    if (dies(out)) {
        paragraph(out, " *",
                  TX_PHRASE("%s %s on this program.", driver.text,
                            subject->verdict == TX_CRASH ? "crashed" : "hung"));
    } else {
        const int32_t c = judgement->worst.channel;
        const tx_range range = tx_bounds_hull(&self->bounds).channel[c];
        paragraph(
            out, " *",
            TX_PHRASE("For %s, %s gave (%s). Its %c must be %s %.7g to %.7g.", place.text, driver.text,
                      tx_floats(self->given, 4).text, "RGBA"[c],
                      self -> bounds.count > 1 ? "in one of the expected ranges below, which span" : "from",
                      range.low, range.high));
        char limit[200] = "";
        if (tx_describe_limit(subject->evidence, judgement, limit, sizeof limit, NULL) == TX_OK && *limit)
            paragraph(out, " *", TX_PHRASE("Here %s.", limit));
        paragraph(out, " *",
                  TX_PHRASE("The rule is %s.%s", rule,
                            judgement->verdict != TX_FAIL || judgement->against_spec
                                ? ""
                                : " It sets no figure, so the range is texact's policy."));
    }
    fprintf(out->stream, " *\n *     %s -o bug %s && %s\n *\n", tx_in_comment(build.text).text,
            APIS[out->api].libraries, tx_in_comment(subject->command).text);
    fputs(" * It exits with 1 where the bug shows, 0 where it does not, and 77 where it cannot run.\n */\n",
          out->stream);
}

static void print_program(FILE *const stream, const void *const subject)
{
    const expectation *const self = subject;
    tx_listing listing = self->listing, *const out = &listing;
    out->stream = stream;
    write_comment(self, out);
    tx_paste(out, "common.inc", APIS[out->api].includes);
    tx_paste(out, "common.inc", "includes");
    if (out->api != TX_API_GL || out->test->kind == TX_CASE_SCENE)
        tx_paste(out, "common.inc", "strings");
    if (dies(out))
        tx_paste(out, "common.inc", "signals");
    tx_blank_line(out);
    tx_line(out, "/* The least and greatest R, G, B and A of each right result. */");
    tx_line(out, "static const float expected[][4][2] = {");
    for (const tx_box *box = self->bounds.boxes; box < self->bounds.boxes + self->bounds.count; box++) {
        tx_path row = {""};
        for (int c = 0; c < 4; c++)
            tx_text_append(
                row.text, sizeof row.text, "%s{%s}", c ? ", " : "",
                tx_floats((const float[]){(float)box->channel[c].low, (float)box->channel[c].high}, 2).text);
        tx_line(out, "{%s},", row.text);
    }
    tx_line(out, "};");
    tx_write_data(out);
    APIS[out->api].write(out);
}

/* The channels that the shader which computes channel `c` leaves out. */
static uint32_t channels_apart_from(const tx_channel_use use, const int32_t c)
{
    const uint32_t groups[] = {15, 1U << c, c < 2 ? 3 : 12, c % 2 ? 10 : 5, c < 3 ? 7 : 8};
    return 15 & ~groups[use];
}

static bool contains(const tx_box *const outer, const tx_box *const inner)
{
    bool inside = true;
    for (int c = 0; c < 4; c++)
        inside &= outer->channel[c].low <= inner->channel[c].low &&
                  outer->channel[c].high >= inner->channel[c].high;
    return inside;
}

static void drop_repeated_boxes(tx_bounds *const bounds)
{
    const tx_box *const end = bounds->boxes + bounds->count;
    bounds->count = 0;
    for (const tx_box *box = bounds->boxes; box < end; box++) {
        bool repeated = false;
        for (const tx_box *kept = bounds->boxes; kept < bounds->boxes + bounds->count; kept++)
            repeated |= contains(kept, box);
        if (!repeated)
            bounds->boxes[bounds->count++] = *box;
    }
}

static tx_status find_expectation(expectation *const self, const size_t pixel, tx_error *const error)
{
    const tx_reproducer *const subject = self->listing.subject;
    const tx_evidence *const evidence = subject->evidence;
    const tx_format format = tx_target_of(evidence->test).format;
    tx_envelope *envelope;
    TX_TRY(tx_envelope_create(evidence->test, &evidence->limits, evidence->outcome,
                              &(const tx_tolerance){.profile = subject->profile}, &envelope, error));
    tx_envelope_pixel(envelope, pixel, &self->bounds);
    tx_envelope_destroy(&envelope);
    if (!self->bounds.count)
        return TX_FAIL(error, TX_INVALID,
                       "no program can be written for a fault that only many pixels together show");
    for (int c = 0; c < 4; c++) {
        self->given[c] =
            (float)as_stored(format, c, tx_point(evidence->outcome->image.pixels[pixel][c]), 0).high;
        for (tx_box *box = self->bounds.boxes; box < self->bounds.boxes + self->bounds.count; box++)
            box->channel[c] = self->listing.unused_channels >> c & 1
                                  ? tx_point(0)
                                  : as_stored(format, c, box->channel[c], 0.25);
    }
    drop_repeated_boxes(&self->bounds);
    return TX_OK;
}

tx_status tx_reproducer_write(const tx_reproducer *const subject, tx_bytes *const out, tx_error *const error)
{
    const tx_judgement *const judgement = subject->judgement;
    const tx_api api = subject->evidence->limits.api;
    tx_case test = *subject->evidence->test;
    TX_TRY(tx_reproducer_check(&test, api, error));
    size_t pixel = judgement->worst.index;
    tx_status status = TX_OK;
    expectation self = {.listing = {.subject = subject,
                                    .test = &test,
                                    .api = api,
                                    .pixel = pixel,
                                    .status = &status,
                                    .error = error}};
    if (test.kind == TX_CASE_LOOKUP) {
        self.listing.pixel %= test.lookup_count;
        self.listing.low_bits = pixel >= test.lookup_count;
        self.listing.unused_channels = channels_apart_from(test.path.channels, judgement->worst.channel);
    }
    if (test.kind == TX_CASE_PYRAMID) {
        /* What is right in a later level depends on what the driver made of the one before. */
        pixel = 0;
        if (judgement->verdict >= TX_WARN)
            tx_judgement_sample(judgement,
                                subject->profile == TX_PROFILE_STRICT && judgement->verdict == TX_WARN
                                    ? TX_PIXEL_LEGAL
                                    : TX_PIXEL_ILLEGAL,
                                1, &pixel);
        test.lookups += pixel;
        test.lookup_count = 1;
        self.listing.pixel = 0;
        if (test.lookups->lod > (float)test.mipmaps_from + 1)
            return TX_FAIL(error, TX_INVALID,
                           "no program can be written for a fault that spares the first generated level");
    }
    TX_TRY(find_expectation(&self, pixel, error));
    TX_TRY(tx_print_to_memory(print_program, &self, out, error));
    return status;
}
