#include "reports/reproducer/vulkan.h"
#include "util/os/process.h"
#include "util/os/system.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

#define COMPILER "glslangValidator"
#define SECONDS_TO_COMPILE 60
#define MOST_BYTES (1 << 20)

typedef struct source {
    const tx_listing *listing;
    tx_shader shader;
} source;

static void print_source(FILE *const stream, const void *const subject)
{
    const source *const self = subject;
    tx_listing plain = *self->listing;
    plain.stream = stream;
    tx_write_glsl(&plain, self->shader);
}

/* The compiler writes only to a file. A plain name in this folder needs no quoting for any shell. */
static tx_status compile(const tx_bytes *const text, const tx_shader_stage stage, tx_bytes *const out,
                         tx_error *const error)
{
    static const char *const STAGES[] = {"frag", "comp", "vert"};
    const tx_path file = tx_path_format("texact-%.0f.spv", tx_now() * 1e9);
    tx_child compiler = {0};
    TX_TRY(tx_child_start_command(
        &compiler, TX_PHRASE(COMPILER " --quiet --stdin -S %s -V -g0 -o %s", STAGES[stage], file.text),
        error));
    tx_channel_send(compiler.to, text->data, text->size, tx_now() + SECONDS_TO_COMPILE);
    tx_child_end_input(&compiler);
    char said[200] = "";
    for (size_t i = 0; i + 1 < sizeof said; i++)
        if (tx_channel_receive(compiler.from, &said[i], 1, tx_now() + SECONDS_TO_COMPILE) != TX_OK)
            break;
    const tx_child_ending ending = tx_child_stop(&compiler, SECONDS_TO_COMPILE);
    tx_child_release(&compiler);
    const tx_status status = tx_file_read(file.text, MOST_BYTES, out, NULL);
    tx_file_remove(file.text);
    tx_text_sanitise(said);
    return status == TX_OK ? TX_OK
                           : TX_FAIL(error, TX_INVALID,
                                     "a Vulkan reproducer's shaders are compiled by " COMPILER
                                     ", from glslang-tools or the Vulkan SDK, and it %s. %s",
                                     ending.text, said);
}

void tx_vulkan_write_shader(tx_listing *const out, const tx_shader shader)
{
    tx_bytes text = {0}, binary = {0};
    if (*out->status == TX_OK)
        *out->status = tx_print_to_memory(print_source, &(const source){out, shader}, &text, out->error);
    if (*out->status == TX_OK)
        *out->status = compile(&text, shader.stage, &binary, out->error);
    if (*out->status == TX_OK) {
        fprintf(out->stream, "/* Compiled by " COMPILER " -V -g0 from:\n%s*/\n", (const char *)text.data);
        fprintf(out->stream, "static const uint32_t %s[] = {", tx_shader_name(out->test, shader).text);
        for (size_t at = 0, column = SIZE_MAX; at + 4 <= binary.size; at += 4) {
            uint32_t word;
            memcpy(&word, binary.data + at, sizeof word);
            if (column > 100)
                column = (size_t)fprintf(out->stream, "\n    ");
            column += (size_t)fprintf(out->stream, word > 0xffff ? "0x%x," : "%u,", word);
        }
        fputs("\n};\n\n", out->stream);
    }
    free(text.data);
    free(binary.data);
}
