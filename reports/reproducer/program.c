#include "reports/reproducer/program.h"

#include "conformance/diagnosis/scope.h"
#include "conformance/envelope/rules/clause.h"
#include "reports/reproducer/data.h"
#include "util/text/shell.h"
#include "util/text/text.h"

#include <string.h>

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
    if (tx_driver_dies(out)) {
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
    if (tx_driver_dies(out))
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
            (float)tx_range_as_stored(format, c, tx_point(evidence->outcome->image.pixels[pixel][c]), 0).high;
        for (tx_box *box = self->bounds.boxes; box < self->bounds.boxes + self->bounds.count; box++)
            box->channel[c] = self->listing.unused_channels >> c & 1
                                  ? tx_point(0)
                                  : tx_range_as_stored(format, c, box->channel[c], 0.25);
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
