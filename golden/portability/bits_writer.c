/* Streams the canonical bytes of catalogue cases and of their exact images, for bits_checker. It needs
 * nothing but libc, so it builds for any architecture.
 *
 * Usage: texact_bits_writer STRIDE THREADS
 * Each case is a line "NAME INPUT_BYTES PIXEL_BYTES" and then those bytes. The last line is "end". */
#include "conformance/case/case_codec.h"
#include "conformance/catalogue/catalogue.h"

#include <stdio.h>
#include <stdlib.h>

static tx_status write_case(const tx_entry *const entry, const int32_t threads, tx_error *const error)
{
    tx_case test = {0};
    tx_image exact = {0};
    tx_bytes inputs = {0}, pixels = {0};
    tx_status status = tx_entry_build(entry, &test, error);
    if (status == TX_OK)
        status = tx_case_exact(&test, threads, &exact, error);
    if (status == TX_OK)
        status = tx_case_fingerprint(&test, &inputs, error);
    if (status == TX_OK)
        status = tx_image_encode(&exact, &pixels, error);
    if (status == TX_OK) {
        printf("%s %zu %zu\n", entry->name, inputs.size, pixels.size);
        fwrite(inputs.data, 1, inputs.size, stdout);
        fwrite(pixels.data, 1, pixels.size, stdout);
    }
    free(inputs.data);
    free(pixels.data);
    tx_image_destroy(&exact);
    tx_case_destroy(&test);
    return status;
}

int main(const int argc, char **const argv)
{
    const long stride = argc == 3 ? strtol(argv[1], NULL, 10) : 0,
               threads = argc == 3 ? strtol(argv[2], NULL, 10) : 0;
    if (stride < 1 || threads < 1 || threads > 256) {
        fputs("Usage: texact_bits_writer STRIDE THREADS\n", stderr);
        return 2;
    }
    tx_catalogue catalogue = {0};
    tx_error error;
    tx_status status = tx_catalogue_create(&catalogue, &error);
    for (size_t i = 0; i < catalogue.count && status == TX_OK; i += (size_t)stride)
        status = write_case(&catalogue.entries[i], (int32_t)threads, &error);
    tx_catalogue_destroy(&catalogue);
    if (status != TX_OK) {
        fprintf(stderr, "texact_bits_writer: %s\n", error.message);
        return 2;
    }
    return puts("end") < 0 || fflush(stdout) != 0 ? 2 : 0;
}
