#include "conformance/tests/support/scratch.h"

SCRATCH_SUITE(catalogue);

Test(catalogue, names_are_sorted_distinct_and_plain)
{
    const tx_catalogue *all = the_catalogue();
    for (size_t i = 1; i < all->count; i++) {
        const char *name = all->entries[i].name;
        if (strcmp(all->entries[i - 1].name, name) >= 0 ||
            name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789._-")])
            cr_assert_fail("%s", name);
    }
    cr_assert_gt(all->count, 5000);
}

#define ALL(count) ((1U << (count)) - 1)

Test(catalogue, the_core_set_has_each_value_of_each_axis)
{
    const tx_catalogue *all = the_catalogue();
    unsigned types = 0, wraps[3] = {0}, minifications = 0, operations = 0, stages = 0, blends = 0,
             compares = 0, interpolations = 0;
    bool formats[TX_FORMAT_COUNT] = {0}, targets[TX_FORMAT_COUNT] = {0};
    for (const tx_entry *entry = all->entries; entry < all->entries + all->count; entry++) {
        if (!entry->core)
            continue;
        tx_case test = case_named(entry->name);
        if (test.kind == TX_CASE_LOOKUP) {
            types |= 1U << test.map.texture->type;
            formats[test.map.texture->format] = true;
            for (int i = 0; i < tx_texture_axes(test.map.texture->type); i++)
                wraps[i] |= 1U << test.map.sampler.wrap[i];
            minifications |= 1U << (2 * test.map.sampler.mip + test.map.sampler.min);
            operations |= 1U << test.read.operation;
            stages |= 1U << test.stage;
        }
        for (size_t i = 0; i < test.scene.draw_count; i++) {
            const tx_draw *draw = &test.scene.draws[i];
            targets[test.scene.target.format] = true;
            blends |= 1U << draw->blend;
            interpolations |= 1U << draw->interpolation;
            compares |= draw->depth.test ? 1U << draw->depth.compare : 0;
        }
        tx_case_destroy(&test);
    }
    int target_count = 0;
    for (tx_format format = 0; format < TX_FORMAT_COUNT; format++) {
        cr_expect(formats[format], "%s", tx_format_describe(format)->name);
        target_count += targets[format];
    }
    cr_assert(types == ALL(TX_TEXTURE_TYPE_COUNT));
    cr_assert((wraps[0] & wraps[1] & wraps[2]) == ALL(TX_WRAP_COUNT));
    cr_assert((minifications & ALL(6)) == ALL(6) && minifications >> 6 && operations == ALL(TX_OP_COUNT) &&
              stages == ALL(3));
    cr_assert(blends == ALL(TX_BLEND_COUNT) && compares == ALL(8) && interpolations == ALL(3) &&
              target_count >= 10);
}
