/* Only on Windows is the program started by a double click, or named otherwise than it was typed. */
#include "util/os/system.h"

tx_path tx_program_word(const char *const first_argument)
{
    return tx_path_format("%s", first_argument);
}

bool tx_started_from_desktop(void)
{
    return false;
}

bool tx_open_document(const char *const path)
{
    (void)path;
    return false;
}
