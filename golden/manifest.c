#include "golden/manifest.h"
#include "util/common.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

#define HEADING "# Written by 'texact golden regen'."
#define VERSION_LINE "format 1"

static int compare_names(const void *const a, const void *const b)
{
    return strcmp(a, b);
}

static bool parse_row(const char *const line, tx_manifest_row *const row)
{
    int end = 0;
    *row = (tx_manifest_row){0};
    return sscanf(line, "%127s %64[0-9a-f] %64[0-9a-f]%n", row->name, row->inputs.hex, row->pixels.hex,
                  &end) == 3 &&
           !line[end] && strlen(row->inputs.hex) == 64 && strlen(row->pixels.hex) == 64;
}

static tx_status parse_rows(const char *const path, tx_lines *const lines, tx_manifest *const out,
                            tx_error *const error)
{
    for (const char *line = tx_lines_next(lines); line; line = tx_lines_next(lines)) {
        tx_manifest_row row;
        if (!parse_row(line, &row))
            return TX_FAIL(error, TX_INVALID,
                           "%s:%d: expected a name and two SHA-256 digests; restore the file, or run 'texact "
                           "golden regen'",
                           path, lines->number);
        if (out->count && strcmp(out->rows[out->count - 1].name, row.name) >= 0)
            return TX_FAIL(
                error, TX_INVALID,
                "%s:%d: %s is repeated or out of order; restore the file, or run 'texact golden regen'", path,
                lines->number, row.name);
        out->rows[out->count++] = row;
    }
    out->digest = tx_digest_bytes(out->rows, out->count * sizeof *out->rows);
    return TX_OK;
}

tx_status tx_manifest_parse(const char *const path, char *const text, tx_manifest *const out,
                            tx_error *const error)
{
    /* Two digests alone make a row 128 bytes long. */
    *out = (tx_manifest){.rows = calloc(strlen(text) / 128 + 1, sizeof *out->rows)};
    if (!out->rows)
        return TX_OUT_OF_MEMORY(error);
    tx_lines lines = {.rest = text};
    const char *const version = tx_lines_next(&lines);
    const tx_status status = version && strcmp(version, VERSION_LINE) == 0
                                 ? parse_rows(path, &lines, out, error)
                                 : TX_FAIL(error, TX_INVALID,
                                           "%s: a manifest begins with \"" VERSION_LINE
                                           "\"; this one is damaged, or from a newer texact",
                                           path);
    if (status != TX_OK)
        tx_manifest_destroy(out);
    return status;
}

tx_status tx_manifest_read(const char *const folder, tx_manifest *const out, tx_error *const error)
{
    const tx_path path = tx_path_format("%s/" TX_MANIFEST_FILE, folder);
    tx_bytes text;
    *out = (tx_manifest){0};
    TX_TRY(tx_text_read(path.text, &text, error));
    const tx_status status = tx_manifest_parse(path.text, (char *)text.data, out, error);
    free(text.data);
    return status;
}

void tx_manifest_destroy(tx_manifest *const manifest)
{
    free(manifest->rows);
    *manifest = (tx_manifest){0};
}

bool tx_manifest_has_heading(const char *const path)
{
    tx_bytes text;
    if (tx_file_read(path, TX_MAX_TEXT_BYTES, &text, NULL) != TX_OK)
        return false;
    const bool has = text.size == 0 || strncmp((const char *)text.data, HEADING, strlen(HEADING)) == 0;
    free(text.data);
    return has;
}

void tx_manifest_print(FILE *const stream, const void *const manifest)
{
    const tx_manifest *const all = manifest;
    fputs(HEADING " Each row: a case, the SHA-256 of its inputs, that of its "
                  "exact pixels.\n" VERSION_LINE "\n",
          stream);
    for (size_t i = 0; i < all->count; i++)
        fprintf(stream, "%s %s %s\n", all->rows[i].name, all->rows[i].inputs.hex, all->rows[i].pixels.hex);
}

void tx_manifest_sort(tx_manifest *const manifest)
{
    qsort(manifest->rows, manifest->count, sizeof *manifest->rows, compare_names);
}

const tx_manifest_row *tx_manifest_find(const tx_manifest *const manifest, const char *const name)
{
    return manifest->count
               ? bsearch(name, manifest->rows, manifest->count, sizeof *manifest->rows, compare_names)
               : NULL;
}

tx_status tx_manifest_row_of(const tx_case *const test, const tx_image *const exact,
                             tx_manifest_row *const out, tx_error *const error)
{
    *out = (tx_manifest_row){0};
    snprintf(out->name, sizeof out->name, "%.127s", test->name);
    TX_TRY(tx_digest_case(test, &out->inputs, error));
    return tx_digest_image(exact, &out->pixels, error);
}

const char *tx_manifest_dispute(const tx_manifest *const manifest, const tx_manifest_row *const row)
{
    const tx_manifest_row *const listed = tx_manifest_find(manifest, row->name);
    if (!listed)
        return "not in the manifest";
    if (strcmp(listed->inputs.hex, row->inputs.hex) != 0)
        return "its inputs differ from the manifest's";
    return strcmp(listed->pixels.hex, row->pixels.hex) != 0 ? "its exact pixels differ from the manifest's"
                                                            : NULL;
}
