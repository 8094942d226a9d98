/* libFuzzer's entry point. TEXACT_FUZZ_READER names the reader; scripts/fuzz runs each in turn. */
#include "readers/readers.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *const data, const size_t size)
{
    const char *const reader = getenv("TEXACT_FUZZ_READER");
    tx_error error = {""};
    const tx_status status = tx_fuzz_read(reader ? reader : "case", data, size, &error);
    /* A refusal must say why. */
    if (status != TX_OK && !error.message[0])
        abort();
    return 0;
}
