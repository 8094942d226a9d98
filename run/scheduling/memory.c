#include "run/scheduling/memory.h"

#include "conformance/case/work.h"
#include "util/common.h"
#include "util/os/system.h"

#define MIB 0x1p20
/* Smaller cases are not worth asking the system. */
#define LARGE_CASE_BYTES (256 * MIB)

tx_status tx_check_memory(const tx_case *const test, tx_error *const error)
{
    const double needed = tx_case_memory(test);
    if (needed < LARGE_CASE_BYTES)
        return TX_OK;
    const double available = tx_available_memory();
    return needed <= available
               ? TX_OK
               : TX_FAIL(error, TX_NO_MEMORY, "out of memory: it needs about %.0f MiB, and %.0f MiB are free",
                         needed / MIB, available / MIB);
}
