/* Replays the fuzzer's seeds and findings. Those named bad-* must be refused, and the rest accepted. */
#include "conformance/tests/support/scratch.h"
#include "fuzz/readers/readers.h"

#include <glob.h>
#include <stdlib.h>

Test(inputs, each_is_accepted_or_refused_as_named)
{
    glob_t found;
    cr_assert_eq(glob(SOURCE_DIR "/fuzz/inputs/*/*", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i], *inside = path + strlen(SOURCE_DIR "/fuzz/inputs/");
        const tx_path reader = tx_path_format("%.*s", (int)strcspn(inside, "/"), inside);
        tx_bytes bytes;
        SUCCEEDS(tx_file_read(path, TX_MAX_TEXT_BYTES, &bytes, &problem));
        cr_expect_eq(tx_fuzz_read(reader.text, bytes.data, bytes.size, &problem),
                     strstr(inside, "/bad-") ? TX_INVALID : TX_OK, "%s: %s", inside, problem.message);
        free(bytes.data);
    }
    globfree(&found);
}
