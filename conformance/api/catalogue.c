#include "conformance/catalogue/catalogue.h"
#include "conformance/files/cases/case_file.h"
#include "util/common.h"

#include <stdlib.h>
#include <texact/catalogue.h>

tx_status tx_catalogue_open(tx_catalogue **const out, tx_error *const error)
{
    *out = malloc(sizeof **out);
    if (!*out)
        return TX_OUT_OF_MEMORY(error);
    const tx_status status = tx_catalogue_create(*out, error);
    if (status != TX_OK)
        tx_catalogue_close(out);
    return status;
}

void tx_catalogue_close(tx_catalogue **const catalogue)
{
    if (*catalogue)
        tx_catalogue_destroy(*catalogue);
    free(*catalogue);
    *catalogue = NULL;
}

size_t tx_catalogue_count(const tx_catalogue *const catalogue)
{
    return catalogue->count;
}

const char *tx_catalogue_name(const tx_catalogue *const catalogue, const size_t index)
{
    return index < catalogue->count ? catalogue->entries[index].name : NULL;
}

bool tx_catalogue_is_core(const tx_catalogue *const catalogue, const size_t index)
{
    return index < catalogue->count && catalogue->entries[index].core;
}

tx_status tx_catalogue_build(const tx_catalogue *const catalogue, const size_t index, tx_case *const out,
                             tx_error *const error)
{
    *out = (tx_case){0};
    if (index >= catalogue->count)
        return TX_FAIL(error, TX_INVALID, "the catalogue has %zu cases, so there is no case %zu",
                       catalogue->count, index);
    return tx_entry_build(&catalogue->entries[index], out, error);
}

tx_status tx_case_load(const char *const name, tx_case *const out, tx_error *const error)
{
    tx_catalogue catalogue;
    *out = (tx_case){0};
    TX_TRY(tx_catalogue_create(&catalogue, error));
    const tx_entry *const entry = tx_catalogue_find(&catalogue, name);
    const tx_status status = entry ? tx_entry_build(entry, out, error) : tx_case_read(name, NULL, out, error);
    tx_catalogue_destroy(&catalogue);
    return status;
}
