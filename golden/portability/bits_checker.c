/* Holds the stream of bits_writer, on standard input, against a manifest.
 *
 * Usage: texact_bits_checker GOLDEN_FOLDER */
#include "golden/manifest.h"

#include <stdlib.h>
#include <string.h>

static bool digest_input(const size_t size, tx_digest *const out)
{
    void *const bytes = size ? malloc(size) : NULL;
    const bool whole = bytes && fread(bytes, 1, size, stdin) == size;
    if (whole)
        *out = tx_digest_bytes(bytes, size);
    free(bytes);
    return whole;
}

static bool read_row(const char *const line, tx_manifest_row *const row)
{
    const size_t length = strcspn(line, " ");
    snprintf(row->name, sizeof row->name, "%.*s", (int)length, line);
    char *rest;
    const size_t inputs = strtoul(line + length, &rest, 10), pixels = strtoul(rest, NULL, 10);
    return digest_input(inputs, &row->inputs) && digest_input(pixels, &row->pixels);
}

int main(const int argc, char **const argv)
{
    tx_manifest manifest;
    tx_error error = {"give the golden folder"};
    if (argc != 2 || tx_manifest_read(argv[1], &manifest, &error) != TX_OK) {
        fprintf(stderr, "texact_bits_checker: %s\n", error.message);
        return 2;
    }
    size_t cases = 0, disputed = 0;
    char line[256] = "";
    tx_manifest_row row;
    while (fgets(line, sizeof line, stdin) && read_row(line, &row)) {
        const char *const dispute = tx_manifest_dispute(&manifest, &row);
        if (dispute)
            printf("%s: %s\n", row.name, dispute);
        disputed += dispute != NULL;
        cases++;
    }
    const bool complete = strcmp(line, "end\n") == 0 && cases > 0;
    printf("%zu of %zu cases match the manifest%s\n", cases - disputed, cases,
           complete ? "" : ", and then the stream broke off");
    tx_manifest_destroy(&manifest);
    return complete && !disputed ? 0 : 1;
}
