#include "reference/batch/batch.h"

#include <criterion/criterion.h>

Test(batch, state_that_the_kernels_have_never_heard_of_is_declined)
{
    const tx_texture texture = {.type = TX_TEXTURE_2D, .level_count = 1, .levels = {{.size = {1, 1, 1}}}};
    const tx_sampler sampler = tx_sampler_defaults();
    const tx_sampled_image known = tx_sampled_image_make(&texture, &sampler, &(const tx_read){0});
    cr_assert_not_null(tx_kernels_for_lookups(&known));
    tx_sampled_image novel[4] = {known, known, known, known};
    novel[0].sampler.wrap[1] = TX_WRAP_COUNT;
    novel[1].sampler.reduction = TX_TAPS_MAX + 1;
    novel[2].sampler.reserved[0] = true;
    novel[3].read.reserved[2] = true;
    for (int i = 0; i < 4; i++)
        cr_assert_null(tx_kernels_for_lookups(&novel[i]), "%d", i);
}
