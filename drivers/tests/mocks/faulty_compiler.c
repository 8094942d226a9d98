/* The faults of a shader compiler, made by editing SPIR-V and its specialisation on their way in. */
#include "drivers/common/program.h"
#include "drivers/tests/mocks/planted.h"

enum {
    OP_FUNCTION_PARAMETER = 55,
    OP_STORE = 62,
    OP_DECORATE = 71,
    OP_VECTOR_SHUFFLE = 79,
    OP_IMAGE_SAMPLE_EXPLICIT_LOD = 88,
    OP_S_GREATER_THAN = 173,
    OP_S_LESS_THAN_EQUAL = 179,
    OP_F_ORD_EQUAL = 180,
    OP_F_ORD_LESS_THAN = 184,
    OP_SELECTION_MERGE = 247,
    OP_BRANCH = 249,
    OP_KILL = 252,
};
enum { RELAXED_PRECISION = 0, NO_PERSPECTIVE = 13, FLAT = 14 };
enum { HEADER_WORDS = 5, BOUND = 3 };

typedef struct facts {
    bool is_parameter, is_relaxed, is_flat;
} facts;

typedef struct rewriter {
    uint32_t *words;
    size_t count;
    facts *ids;
    uint32_t merge; /* the label after the latest `if` */
} rewriter;

static uint32_t *append(rewriter *const self, const uint32_t *const instruction)
{
    uint32_t *const copy = self->words + self->count;
    self->count += *instruction >> 16;
    return memcpy(copy, instruction, (*instruction >> 16) * sizeof *copy);
}

/* The read goes to a new id, and its old one gets the channels in that order. */
static void shuffle_read(rewriter *const self, uint32_t *const read, const uint32_t order[4])
{
    const uint32_t type = read[1], result = read[2], raw = read[2] = self->words[BOUND]++;
    append(self, (const uint32_t[]){9 << 16 | OP_VECTOR_SHUFFLE, type, result, raw, raw, order[0], order[1],
                                    order[2], order[3]});
}

static void rewrite(rewriter *const self, const uint32_t *const old)
{
    const uint32_t op = *old & 0xffff;
    if (op == OP_STORE && ((planted("inout-lost") && self->ids[old[1]].is_parameter) ||
                           (planted("flat-output-lost") && self->ids[old[1]].is_flat)))
        return;
    if (op == OP_KILL && planted("discard-lost")) {
        append(self, (const uint32_t[]){2 << 16 | OP_BRANCH, self->merge});
        return;
    }
    uint32_t *const word = append(self, old);
    if (op == OP_S_LESS_THAN_EQUAL && planted("loop-never-runs"))
        *word += OP_S_GREATER_THAN - OP_S_LESS_THAN_EQUAL;
    if (op == OP_F_ORD_EQUAL && planted("branch-never-taken"))
        *word += OP_F_ORD_LESS_THAN - OP_F_ORD_EQUAL;
    if (op == OP_DECORATE && word[2] == FLAT && planted("flat-interpolated"))
        word[2] = NO_PERSPECTIVE;
    if (op == OP_IMAGE_SAMPLE_EXPLICIT_LOD && self->ids[word[2]].is_relaxed && planted("halves-swapped"))
        shuffle_read(self, word, (const uint32_t[]){1, 0, 3, 2});
}

static void take_note(rewriter *const self, const uint32_t *const word)
{
    const uint32_t op = *word & 0xffff;
    if (op == OP_FUNCTION_PARAMETER)
        self->ids[word[2]].is_parameter = true;
    if (op == OP_SELECTION_MERGE)
        self->merge = word[1];
    if (op != OP_DECORATE)
        return;
    self->ids[word[1]].is_relaxed |= word[2] == RELAXED_PRECISION;
    self->ids[word[1]].is_flat |= word[2] == FLAT;
}

VkResult vkCreateShaderModule(VkDevice device, const VkShaderModuleCreateInfo *const pCreateInfo,
                              const VkAllocationCallbacks *const pAllocator,
                              VkShaderModule *const pShaderModule)
{
    const uint32_t *const old = pCreateInfo->pCode;
    rewriter self = {malloc(3 * pCreateInfo->codeSize), HEADER_WORDS, calloc(old[BOUND], sizeof(facts)), 0};
    VkResult result = VK_ERROR_OUT_OF_HOST_MEMORY;
    if (self.words && self.ids) {
        memcpy(self.words, old, HEADER_WORDS * sizeof *old);
        for (size_t at = HEADER_WORDS; at < pCreateInfo->codeSize / 4; at += old[at] >> 16) {
            take_note(&self, old + at);
            rewrite(&self, old + at);
        }
        const VkShaderModuleCreateInfo module = {
            .sType = pCreateInfo->sType, .codeSize = 4 * self.count, .pCode = self.words};
        result = REAL(vkCreateShaderModule)(device, &module, pAllocator, pShaderModule);
    }
    free(self.words);
    free(self.ids);
    return result;
}

VkResult vkCreateGraphicsPipelines(VkDevice device, VkPipelineCache pipelineCache,
                                   const uint32_t createInfoCount,
                                   const VkGraphicsPipelineCreateInfo *const pCreateInfos,
                                   const VkAllocationCallbacks *const pAllocator,
                                   VkPipeline *const pPipelines)
{
    VkGraphicsPipelineCreateInfo pipeline = *pCreateInfos;
    VkPipelineShaderStageCreateInfo stages[2];
    VkSpecializationInfo changed;
    int32_t constants[TX_CONSTANT_COUNT];
    for (uint32_t i = 0; i < pipeline.stageCount; i++) {
        stages[i] = pipeline.pStages[i];
        if (!stages[i].pSpecializationInfo || stages[i].stage != VK_SHADER_STAGE_FRAGMENT_BIT)
            continue;
        changed = *stages[i].pSpecializationInfo;
        changed.pData = memcpy(constants, changed.pData, sizeof constants);
        if (planted("channel-mask-shifted"))
            constants[TX_CONSTANT_UNUSED] |= constants[TX_CONSTANT_UNUSED] >> 1;
        if (planted("constant-misfolded"))
            constants[TX_CONSTANT_CONSTANT_X] = constants[TX_CONSTANT_CONSTANT_Y];
        const bool is_library = pipeline.flags & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
        stages[i].pSpecializationInfo = is_library && planted("library-unspecialised") ? NULL : &changed;
    }
    pipeline.pStages = stages;
    return REAL(vkCreateGraphicsPipelines)(device, pipelineCache, createInfoCount, &pipeline, pAllocator,
                                           pPipelines);
}

void vkCmdPushConstants(VkCommandBuffer commandBuffer, VkPipelineLayout layout,
                        const VkShaderStageFlags stageFlags, const uint32_t offset, const uint32_t size,
                        const void *const pValues)
{
    float values[32] = {0};
    memcpy(values, pValues, size);
    if (planted("factor-inexact"))
        values[offsetof(tx_params, one) / sizeof *values] *= 1.125F;
    REAL(vkCmdPushConstants)(commandBuffer, layout, stageFlags, offset, size, values);
}
