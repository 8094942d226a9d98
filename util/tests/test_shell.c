#include "util/common.h"
#include "util/text/shell.h"

#include <criterion/criterion.h>

Test(shell, powershell_takes_each_word_as_it_is)
{
    static const char *const WORDS[][2] = {{"C:\\a\\b.json", "C:\\a\\b.json"},
                                           {"a b", "'a b'"},
                                           {"it's", "'it''s'"},
                                           {"it’s", "'it’’s'"},
                                           {"a,b", "'a,b'"},
                                           {"$(exit)", "'$(exit)'"},
                                           {"@a", "'@a'"},
                                           {"-a.json", "'-a.json'"},
                                           {"a\nb", "('a' + [char]10 + 'b')"}};
    for (size_t i = 0; i < TX_COUNT(WORDS); i++) {
        char command[80] = "x";
        tx_shell_append_word(TX_POWERSHELL, command, sizeof command, WORDS[i][0]);
        cr_expect_str_eq(command + 2, WORDS[i][1]);
    }
}

Test(shell, only_powershell_needs_an_operator_to_call_a_quoted_program)
{
    char powershell[80] = "", posix[80] = "";
    tx_shell_append_word(TX_POWERSHELL, powershell, sizeof powershell, "my tools/texact");
    tx_shell_append_word(TX_POSIX_SHELL, posix, sizeof posix, "my tools/texact");
    cr_expect_str_eq(powershell, "& 'my tools/texact'");
    cr_expect_str_eq(posix, "'my tools/texact'");
}

Test(shell, variables_come_before_the_program_whole_or_not_at_all)
{
    static const char *const WANTED[] = {"A=1 B='x y' 'a b'", "$env:A='1'; $env:B='x y'; & 'a b'"};
    for (tx_shell shell = TX_POSIX_SHELL; shell <= TX_POWERSHELL; shell++) {
        char command[40] = "";
        tx_shell_append_variable(shell, command, sizeof command, "A", "1");
        tx_shell_append_variable(shell, command, sizeof command, "$(exit)", "1");
        tx_shell_append_variable(shell, command, sizeof command, "LONG",
                                 "0123456789012345678901234567890123456789");
        tx_shell_append_variable(shell, command, sizeof command, "B", "x y");
        tx_shell_append_word(shell, command, sizeof command, "a b");
        cr_expect_str_eq(command, WANTED[shell]);
    }
}
