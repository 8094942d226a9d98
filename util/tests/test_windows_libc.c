/* What stands in for glibc on Windows, against glibc. */
#include "util/os/windows/libc.c" // NOLINT(bugprone-suspicious-include): no library here has it

#include <criterion/criterion.h>
#include <fnmatch.h>
#include <stdint.h>

static uint32_t draw(uint32_t *state, uint32_t count)
{
    *state = *state * 1664525 + 1013904223;
    return (*state >> 16) % count;
}

static void draw_text(uint32_t *state, const char *const *pieces, uint32_t count, char text[80])
{
    char *end = text;
    *end = '\0';
    for (uint32_t left = draw(state, 6); left > 0; left--)
        end = stpcpy(end, pieces[draw(state, count)]);
}

Test(windows_libc, random_patterns_and_texts_give_the_same_answers)
{
    static const char *const PIECES[] = {"a",   "B",    "b",     "1",     "*",     "]",           "?",    "*",
                                         "\\*", "[ab]", "[!a1]", "[a-c]", "[]1-]", "[[:digit:]]", "[\\]]"};
    uint32_t state = 1, matches = 0;
    for (int round = 0; round < 200000; round++) {
        char pattern[80], text[80], word[80];
        draw_text(&state, PIECES, sizeof PIECES / sizeof *PIECES, pattern);
        draw_text(&state, PIECES, 6, text);
        draw_text(&state, PIECES, 3, word);
        const bool folds = round % 2, wanted = fnmatch(pattern, text, folds ? FNM_CASEFOLD : 0) == 0;
        matches += wanted;
        if ((tx_fnmatch(pattern, text, folds ? TX_FOLD_CASE : 0) == 0) != wanted ||
            tx_strcasestr(text, word) != strcasestr(text, word) ||
            tx_memmem(text, strlen(text), word, strlen(word)) !=
                memmem(text, strlen(text), word, strlen(word)) ||
            tx_memrchr(text, 'a', strlen(text)) != memrchr(text, 'a', strlen(text)))
            cr_assert_fail("%s, %s, %s", pattern, text, word);
    }
    cr_expect(matches > 5000);
    cr_expect(tx_fnmatch("a[b", "a[b", 0) == 0);
}
