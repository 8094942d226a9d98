#include "reference/stages/texel_vectors.h"
#include "reference/tests/inputs.h"

#include <criterion/criterion.h>
#include <math.h>

Test(texel_loader, every_format_loads_as_the_plain_code_has_it)
{
    tx_random random = {3};
    for (tx_format format = 0; format < TX_FORMAT_COUNT; format++) {
        const tx_texel_loader loader = tx_texel_loader_for(format);
        for (int round = 0; round < ROUNDS(4000); round++) {
            _Alignas(4) uint8_t texel[16];
            for (int i = 0; i < 16; i++)
                texel[i] = round % 2 ? (uint8_t)tx_random_below(&random, 256)
                                     : (const uint8_t[]){0, 0x80, 0xff, 1}[tx_random_below(&random, 4)];
            double wanted[4];
            tx_texel_load_units(format, texel, wanted);
            const rgba got = tx_load_units(loader.layout, &loader, texel, 0);
            for (int c = 0; c < 4; c++)
                if (isfinite(wanted[c]) ? got[c] != wanted[c] : isfinite(got[c]))
                    cr_assert_fail("%s, channel %d: %g, not %g", tx_format_describe(format)->name, c, got[c],
                                   wanted[c]);
        }
    }
}
