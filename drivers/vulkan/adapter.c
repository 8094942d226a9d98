/* Records and submits the commands of a case. */
#include "drivers/vulkan/vulkan_device.h"

#include <stdlib.h>

/* One submission holds so little that it is inside the least limits that Vulkan allows, which are 4,096
 * allocations, 4,000 samplers and 32 custom borders. A longer scene takes several. */
#define MAX_PART_DRAWS 200
static const vk_usage PART_BUDGET = {
    .allocations = 1024, .samplers = 1024, .custom_border_samplers = 32, .bytes = 64 << 20};

static tx_status begin(tx_device *const device, const vk_resource *const kept, tx_error *const error)
{
    VK_TRY(vkResetCommandPool(device->device, device->command_pool, 0));
    vk_release(device, kept);
    const VkCommandBufferBeginInfo once = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                           .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    VK_TRY(vkBeginCommandBuffer(device->commands, &once));
    return TX_OK;
}

/* Waits without a limit: the parent process keeps the time. */
static tx_status submit(const tx_device *const device, tx_error *const error)
{
    const VkMemoryBarrier to_host = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL,
                                     VK_ACCESS_TRANSFER_WRITE_BIT | VK_ACCESS_SHADER_WRITE_BIT,
                                     VK_ACCESS_HOST_READ_BIT};
    vkCmdPipelineBarrier(device->commands,
                         VK_PIPELINE_STAGE_TRANSFER_BIT | VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                         VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &to_host, 0, NULL, 0, NULL);
    VK_TRY(vkEndCommandBuffer(device->commands));
    const VkSubmitInfo work = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                               .commandBufferCount = 1,
                               .pCommandBuffers = &device->commands};
    VK_TRY(vkResetFences(device->device, 1, &device->fence));
    VK_TRY(vkQueueSubmit(device->queue, 1, &work, device->fence));
    VK_TRY(vkWaitForFences(device->device, 1, &device->fence, VK_TRUE, UINT64_MAX));
    return TX_OK;
}

/* `target` is NULL for a compute shader. */
static tx_status launch(tx_device *const device, const tx_program *const program, const tx_batch *const batch,
                        const vk_target *const target, const vk_bindings *const bindings, const bool last,
                        tx_error *const error)
{
    const vk_pipeline_key key =
        vk_key_of(program, &(const tx_draw){0}, vk_format(TX_FORMAT_RGBA32F), VK_FORMAT_UNDEFINED, 1);
    vk_bound ready = {.params = program->params};
    TX_TRY(vk_get_pipeline(device, &key, target ? target->pass->render_pass : VK_NULL_HANDLE, &ready.pipeline,
                           error));
    TX_TRY(vk_make_set(device, ready.pipeline, bindings, &ready.set, error));
    if (target) {
        vk_begin_target(device, target, true);
        vk_bind(device, &ready, VK_PIPELINE_BIND_POINT_GRAPHICS);
        vkCmdDraw(device->commands, tx_variant_draws_points(&program->variant) ? (uint32_t)batch->count : 3,
                  1, 0, 0);
        vk_end_target(device, target, last);
        return TX_OK;
    }
    const VkMemoryBarrier in_turn = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_SHADER_WRITE_BIT,
                                     VK_ACCESS_SHADER_WRITE_BIT};
    vk_bind(device, &ready, VK_PIPELINE_BIND_POINT_COMPUTE);
    vkCmdDispatch(device->commands, TX_BATCH_COLUMNS / 64, (uint32_t)batch->rows, 1);
    if (!last)
        vkCmdPipelineBarrier(device->commands, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                             VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, 0, 1, &in_turn, 0, NULL, 0, NULL);
    return TX_OK;
}

static tx_status run_batch(tx_device *const device, const tx_program *const program,
                           const tx_batch *const batch, tx_image *const image, tx_error *const error)
{
    const bool compute = tx_variant_computes(&program->variant);
    vk_target target = {
        .description = {.size = {batch->size[0], batch->size[1]}, .format = TX_FORMAT_RGBA32F, .samples = 1}};
    vk_resource *output = NULL;
    TX_TRY(begin(device, NULL, error));
    TX_TRY(compute ? vk_new_buffer(device, tx_batch_output_bytes(batch), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                                   &output, error)
                   : vk_make_target(device, &target, error));
    vk_bindings bindings = {.results = compute ? output->buffer : VK_NULL_HANDLE};
    TX_TRY(vk_make_units(device, program, vk_fill_by_shader, &bindings, error));
    if (program->path.earlier_draw) {
        TX_TRY(launch(device, program, batch, compute ? NULL : &target, &bindings, false, error));
        TX_TRY(vk_change_unit(device, program, vk_fill_by_shader, &bindings, error));
    }
    TX_TRY(launch(device, program, batch, compute ? NULL : &target, &bindings, true, error));
    TX_TRY(submit(device, error));
    tx_batch_unpack(batch, compute ? output->mapped : target.readback->mapped, image);
    return TX_OK;
}

static tx_status run_lookups(tx_device *const device, const tx_case *const test, tx_outcome *const outcome,
                             tx_error *const error)
{
    tx_program program;
    TX_TRY(tx_program_for_lookups(test, &program, error));
    TX_TRY(vk_check_program(device, &program, error));
    outcome->own_stages = program.own_stages;
    return tx_run_batches(device, test, &program, run_batch, &outcome->image, error);
}

static tx_status prepare_draw(tx_device *const device, const vk_target *const target,
                              const tx_scene *const scene, const size_t index, vk_bound *const out,
                              tx_outcome *const outcome, tx_error *const error)
{
    const tx_draw *const draw = &scene->draws[index];
    const tx_format format = target->description.format;
    tx_program program;
    tx_program_for_draw(draw, &program);
    TX_TRY(vk_check_program(device, &program, error));
    TX_TRY(vk_check_draw(device, format, draw, error));
    const vk_pipeline_key key =
        vk_key_of(&program, draw, vk_format(format), target->depth_format, target->description.samples);
    TX_TRY(vk_get_pipeline(device, &key, target->pass->render_pass, &out->pipeline, error));
    vk_bindings bindings = {0};
    TX_TRY(vk_make_units(device, &program, vk_fill_by_shader, &bindings, error));
    TX_TRY(vk_make_set(device, out->pipeline, &bindings, &out->set, error));
    TX_TRY(vk_new_buffer(device, draw->vertex_count * sizeof *draw->vertices,
                         VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, &out->vertices, error));
    if (draw->vertex_count)
        memcpy(out->vertices->mapped, draw->vertices, draw->vertex_count * sizeof *draw->vertices);
    out->params = program.params;
    memcpy(out->blend_constant, draw->blender.constant, sizeof out->blend_constant);
    tx_program_note_stages(&program, index, outcome);
    return TX_OK;
}

/* Where the part that starts at draw `first` ends. It has at least one draw, if any is left. */
static size_t end_of_part(const tx_scene *const scene, const size_t first)
{
    vk_usage total = {0};
    size_t end = first;
    for (; end < scene->draw_count && end - first < MAX_PART_DRAWS; end++) {
        tx_program program;
        tx_program_for_draw(&scene->draws[end], &program);
        const vk_usage usage = vk_usage_of(&program);
        total.allocations += usage.allocations;
        total.samplers += usage.samplers;
        total.custom_border_samplers += usage.custom_border_samplers;
        total.bytes += usage.bytes + scene->draws[end].vertex_count * sizeof(tx_vertex);
        /* A render pass need not be able to mix provoking vertices. */
        if (scene->draws[end].provoking_last != scene->draws[first].provoking_last)
            break;
        if (end > first &&
            (total.allocations > PART_BUDGET.allocations || total.samplers > PART_BUDGET.samplers ||
             total.custom_border_samplers > PART_BUDGET.custom_border_samplers ||
             total.bytes > PART_BUDGET.bytes))
            break;
    }
    return end;
}

static tx_status draw_part(tx_device *const device, const tx_scene *const scene,
                           const vk_target *const target, const size_t first, const size_t end,
                           tx_outcome *const outcome, tx_error *const error)
{
    vk_bound draws[MAX_PART_DRAWS];
    for (size_t i = first; i < end; i++)
        TX_TRY(prepare_draw(device, target, scene, i, &draws[i - first], outcome, error));
    vk_begin_target(device, target, first == 0);
    for (size_t i = first; i < end; i++) {
        const VkDeviceSize start = 0;
        vk_bind(device, &draws[i - first], VK_PIPELINE_BIND_POINT_GRAPHICS);
        vkCmdBindVertexBuffers(device->commands, 0, 1, &draws[i - first].vertices->buffer, &start);
        vkCmdDraw(device->commands, (uint32_t)scene->draws[i].vertex_count, 1, 0, 0);
    }
    vk_end_target(device, target, end == scene->draw_count);
    return submit(device, error);
}

static tx_status draw_scene(tx_device *const device, const tx_scene *const scene, tx_outcome *const outcome,
                            tx_error *const error)
{
    if (!device->can_draw)
        return TX_LACKS(error, "a graphics queue");
    vk_target target = {.description = scene->target,
                        .has_depth = tx_scene_tests_depth(scene),
                        .in_parts = end_of_part(scene, 0) < scene->draw_count};
    TX_TRY(vk_make_target(device, &target, error));
    const vk_resource *const attachments = device->resources;
    size_t first = 0;
    do {
        const size_t end = end_of_part(scene, first);
        TX_TRY(begin(device, attachments, error));
        TX_TRY(draw_part(device, scene, &target, first, end, outcome, error));
        first = end;
    } while (first < scene->draw_count);
    tx_decode_pixels(scene->target.format, target.readback->mapped, &outcome->image);
    return TX_OK;
}

static tx_status vk_run(tx_device *const device, const tx_case *const test, tx_outcome *const outcome,
                        tx_error *const error)
{
    const tx_status status = test->kind == TX_CASE_SCENE ? draw_scene(device, &test->scene, outcome, error)
                                                         : run_lookups(device, test, outcome, error);
    vk_release(device, NULL);
    vk_drop_pipelines(device, TX_MOST_KEPT_PROGRAMS);
    return device->complaint.message[0] ? TX_FAIL(error, TX_DEVICE_ERROR, "%s", device->complaint.message)
                                        : status;
}

const tx_adapter texact_adapter = {TX_ADAPTER_ABI, vk_open, vk_run, vk_close};
const uint64_t texact_adapter_features = TX_GRAPHICS_FEATURES;
const bool texact_adapter_uploads_blocks = true;
