#include "reports/comparison/topics.h"

#include <stdlib.h>
#include <string.h>

#define PREFIX "texact."

const char *const tx_standing_names[TX_STANDING_COUNT] = {"right",          "not run", "imprecise",
                                                          "partly missing", "missing", "wrong"};

/* A family is the second part of a name. Those of the reference alone, and those of accuracy, are no
 * feature's. */
static const struct feature {
    const char *title, *families;
} FEATURES[] = {{"Wrap modes", "wrap wrap_axes mip_wrap"},
                {"Far and special coordinates", "far special"},
                {"Border colours", "border"},
                {"Uncompressed formats", "format"},
                {"Compressed formats", "compressed"},
                {"Filter weights", "weights large"},
                {"Filter modes", "filter"},
                {"Min and max filtering", "reduction"},
                {"Depth comparison", "compare"},
                {"LOD", "lod"},
                {"LOD bias", "bias"},
                {"LOD query", "query"},
                {"Anisotropy", "aniso"},
                {"Cube maps", "cube faces"},
                {"Texture arrays", "array"},
                {"Swizzles", "swizzle"},
                {"Fetch", "fetch"},
                {"Gather", "gather"},
                {"Texel offsets", "offset"},
                {"Unnormalized coordinates", "unnormalized"},
                {"Size queries", "query_size query_levels"},
                {"Reads in compute shaders", "compute"},
                {"Reads in vertex shaders", "vertex"},
                {"Shapes of shader", "shader"},
                {"Bindings", "binding"},
                {"Reduced precision", "mediump"},
                {"Uploads in parts and with strides", "upload"},
                {"Copied and rendered textures", "fill"},
                {"Texture views", "view"},
                {"Changes between draws", "change"},
                {"Mip generation", "mipgen order"},
                {"Rip-maps", "rip"},
                {"Coverage and clipping", "coverage clip"},
                {"Interpolation", "interpolation stage"},
                {"Centroid and sample interpolation", "location"},
                {"Textured scenes", "texture texgen showcase"},
                {"Depth test", "depth"},
                {"Blending", "blend factors porter_duff"},
                {"Advanced blending", "advanced"},
                {"Target formats", "target"},
                {"Multisampling", "samples supersample"}};

static const char OWN_CASES[] = "Your own cases";

static bool has_word(const char *words, const char *const word, const size_t length, const char *const breaks)
{
    for (; *words; words += strspn(words, breaks)) {
        const size_t own = strcspn(words, breaks);
        if (own == length && strncmp(words, word, length) == 0)
            return true;
        words += own;
    }
    return false;
}

/* Any case uses some format, but only those of these families can blame it. */
static const char *format_named(const char *const parts)
{
    if (!has_word("format compressed", parts, strcspn(parts, "."), " "))
        return NULL;
    for (tx_format format = 0; format < TX_FORMAT_COUNT; format++) {
        const char *const name = tx_format_describe(format)->name;
        if (has_word(parts, name, strlen(name), "."))
            return name;
    }
    return NULL;
}

tx_topics tx_topics_of(const char *const name)
{
    if (strncmp(name, PREFIX, strlen(PREFIX)) != 0)
        return (tx_topics){OWN_CASES, NULL};
    const char *const parts = name + strlen(PREFIX);
    for (size_t i = 0; i < TX_COUNT(FEATURES); i++)
        if (has_word(FEATURES[i].families, parts, strcspn(parts, "."), " "))
            return (tx_topics){FEATURES[i].title, format_named(parts)};
    return (tx_topics){0};
}

const tx_topic *tx_topic_find(const tx_topic_list *const list, const char *const title)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].title == title)
            return &list->items[i];
    return NULL;
}

static void count_case(const tx_grid *const grid, const size_t name, const tx_topic *const topic)
{
    for (size_t c = 0; topic && c < grid->column_count; c++) {
        const tx_result *const cell = tx_grid_cell(grid, name, c);
        tx_topic_tally *const tally = &topic->tallies[c];
        if (!cell)
            continue;
        tally->skipped += cell->verdict == TX_SKIP;
        tally->right += cell->verdict == TX_PASS;
        tally->imprecise += cell->verdict == TX_WARN;
        tally->wrong += cell->verdict >= TX_FAIL;
    }
}

static tx_standing standing_of(const tx_topic_tally *const tally)
{
    const size_t ran = tally->right + tally->imprecise;
    if (tally->wrong)
        return TX_STANDING_WRONG;
    if (tally->skipped)
        return ran ? TX_STANDING_PARTLY_MISSING : TX_STANDING_MISSING;
    if (tally->imprecise)
        return TX_STANDING_IMPRECISE;
    return ran ? TX_STANDING_RIGHT : TX_STANDING_NOT_RUN;
}

/* Drops the topics that no device has a result for. */
static void conclude(tx_topic_list *const list, const size_t columns)
{
    size_t kept = 0;
    for (tx_topic *topic = list->items; topic < list->items + list->count; topic++) {
        bool met = false;
        for (size_t c = 0; c < columns; c++) {
            const tx_standing standing = topic->tallies[c].standing = standing_of(&topic->tallies[c]);
            met = met || standing != TX_STANDING_NOT_RUN;
            topic->worst = standing > topic->worst ? standing : topic->worst;
        }
        if (met)
            list->items[kept++] = *topic;
    }
    list->count = kept;
}

tx_topic_list tx_topic_list_create(const tx_grid *const grid)
{
    const size_t features = TX_COUNT(FEATURES), most = features + 1 + TX_FORMAT_COUNT;
    tx_topic_list list = {calloc(most, sizeof(tx_topic) + grid->column_count * sizeof(tx_topic_tally)), 0};
    if (!list.items)
        return list;
    for (; list.count < most; list.count++) {
        const size_t i = list.count;
        const char *const title = i < features    ? FEATURES[i].title
                                  : i == features ? OWN_CASES
                                                  : tx_format_describe((tx_format)(i - features - 1))->name;
        list.items[i] =
            (tx_topic){title, i > features, (tx_topic_tally *)(list.items + most) + i * grid->column_count,
                       TX_STANDING_RIGHT};
    }
    for (size_t name = 0; name < grid->name_count; name++) {
        const tx_topics topics = tx_topics_of(grid->names[name]);
        count_case(grid, name, tx_topic_find(&list, topics.feature));
        count_case(grid, name, tx_topic_find(&list, topics.format));
    }
    conclude(&list, grid->column_count);
    return list;
}

void tx_topic_list_destroy(tx_topic_list *const list)
{
    free(list->items);
    *list = (tx_topic_list){0};
}

const char *tx_topic_conclusion(const tx_topic *const topic, const size_t columns)
{
    static const char *const WORDS[TX_STANDING_COUNT][2] = {
        {"", "right everywhere"},
        {"not run on some", ""},
        {"imprecise on some", "imprecise everywhere"},
        {"partly missing on some", "partly missing everywhere"},
        {"missing on some", "missing everywhere"},
        {"wrong on some", "wrong everywhere"}};
    bool everywhere = true;
    for (size_t c = 0; c < columns; c++)
        everywhere = everywhere && topic->tallies[c].standing == topic->worst;
    return WORDS[topic->worst][everywhere];
}
