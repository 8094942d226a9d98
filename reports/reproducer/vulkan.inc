//@ device
#define TRY(call) need((call) == VK_SUCCESS, #call)
#define COUNT(array) (sizeof array / sizeof *array)

static VkPhysicalDevice gpu;
static VkDevice device;
static VkQueue queue;
static VkCommandBuffer commands;
static VkPipelineLayout layout;

/* Takes the device that has `wanted` in its name, or else the first. */
static void start(const char *wanted, const VkPhysicalDeviceFeatures2 *features, const char *const *extensions)
{
    VkInstance instance;
    VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_1};
    TRY(vkCreateInstance(&(VkInstanceCreateInfo){.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = &application}, NULL, &instance));
    VkPhysicalDevice gpus[16];
    VkPhysicalDeviceProperties properties;
    uint32_t count = COUNT(gpus), family = 0, extension_count = 0;
    need(vkEnumeratePhysicalDevices(instance, &count, gpus) >= 0 && count, "no Vulkan device");
    do
        vkGetPhysicalDeviceProperties(gpu = gpus[--count], &properties);
    while (count && !strstr(properties.deviceName, wanted));
    puts(properties.deviceName);

    VkQueueFamilyProperties families[16];
    count = COUNT(families);
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, families);
    while (family + 1 < count && !(families[family].queueFlags & VK_QUEUE_GRAPHICS_BIT))
        family++;
    while (extensions[extension_count])
        extension_count++;
    VkDeviceQueueCreateInfo queues = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueFamilyIndex = family, .queueCount = 1, .pQueuePriorities = &(float){1}};
    need(vkCreateDevice(gpu, &(VkDeviceCreateInfo){.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .pNext = features,
        .queueCreateInfoCount = 1, .pQueueCreateInfos = &queues, .enabledExtensionCount = extension_count,
        .ppEnabledExtensionNames = extensions}, NULL, &device) == VK_SUCCESS, "the device lacks a feature");
    vkGetDeviceQueue(device, family, 0, &queue);

    VkCommandPool pool;
    TRY(vkCreateCommandPool(device, &(VkCommandPoolCreateInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .queueFamilyIndex = family}, NULL, &pool));
    TRY(vkAllocateCommandBuffers(device, &(VkCommandBufferAllocateInfo){
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = pool, .commandBufferCount = 1},
        &commands));
    TRY(vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO}));
}

static void finish(void)
{
    VkMemoryBarrier to_host = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_MEMORY_WRITE_BIT,
        VK_ACCESS_HOST_READ_BIT};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &to_host,
        0, NULL, 0, NULL);
    TRY(vkEndCommandBuffer(commands));
    VkSubmitInfo work = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
    if (vkQueueSubmit(queue, 1, &work, VK_NULL_HANDLE) || vkQueueWaitIdle(queue)) {
        puts("FAIL: the device was lost");
        exit(1);
    }
}

static void need_format(VkFormat format, VkFormatFeatureFlags features)
{
    VkFormatProperties has;
    vkGetPhysicalDeviceFormatProperties(gpu, format, &has);
    need((has.optimalTilingFeatures & features) == features, "a format lacks a feature");
}

static VkDeviceMemory allocate(VkMemoryRequirements needs, VkMemoryPropertyFlags flags)
{
    VkPhysicalDeviceMemoryProperties has;
    VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = needs.size};
    VkDeviceMemory memory;
    vkGetPhysicalDeviceMemoryProperties(gpu, &has);
    while (!(needs.memoryTypeBits >> info.memoryTypeIndex & 1) ||
           (has.memoryTypes[info.memoryTypeIndex].propertyFlags & flags) != flags)
        info.memoryTypeIndex++;
    TRY(vkAllocateMemory(device, &info, NULL, &memory));
    return memory;
}

typedef struct { VkBuffer handle; void *bytes; } Buffer;

static Buffer new_buffer(VkBufferUsageFlags usage, const void *bytes, size_t size)
{
    Buffer buffer;
    VkMemoryRequirements needs;
    TRY(vkCreateBuffer(device, &(VkBufferCreateInfo){.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size,
        .usage = usage}, NULL, &buffer.handle));
    vkGetBufferMemoryRequirements(device, buffer.handle, &needs);
    VkDeviceMemory memory = allocate(needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    TRY(vkBindBufferMemory(device, buffer.handle, memory, 0));
    TRY(vkMapMemory(device, memory, 0, size, 0, &buffer.bytes));
    if (bytes)
        memcpy(buffer.bytes, bytes, size);
    return buffer;
}

typedef struct { VkImage handle; VkImageLayout layout; VkImageAspectFlags aspect; } Image;

static Image new_image(VkImageAspectFlags aspect, VkImageCreateInfo info)
{
    Image image = {VK_NULL_HANDLE, VK_IMAGE_LAYOUT_UNDEFINED, aspect};
    VkImageFormatProperties most;
    VkMemoryRequirements needs;
    info.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO;
    TRY(vkGetPhysicalDeviceImageFormatProperties(gpu, info.format, info.imageType, info.tiling, info.usage,
        info.flags, &most));
    need(most.sampleCounts & info.samples && info.extent.width <= most.maxExtent.width &&
        info.extent.height <= most.maxExtent.height, "an image is beyond the limits");
    TRY(vkCreateImage(device, &info, NULL, &image.handle));
    vkGetImageMemoryRequirements(device, image.handle, &needs);
    TRY(vkBindImageMemory(device, image.handle, allocate(needs, 0), 0));
    return image;
}

static VkImageView new_view(VkImageViewCreateInfo info)
{
    VkImageView view;
    info.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO;
    TRY(vkCreateImageView(device, &info, NULL, &view));
    return view;
}

/* Also waits for all earlier work. */
static void transition(Image *image, VkImageLayout to)
{
    VkImageMemoryBarrier barrier = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER, NULL, VK_ACCESS_MEMORY_WRITE_BIT,
        VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT, image->layout, to, VK_QUEUE_FAMILY_IGNORED,
        VK_QUEUE_FAMILY_IGNORED, image->handle,
        {image->aspect, 0, VK_REMAINING_MIP_LEVELS, 0, VK_REMAINING_ARRAY_LAYERS}};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL,
        0, NULL, 1, &barrier);
    image->layout = to;
}

/* Makes the next pipeline's layout, and binds a set with these descriptors. */
static void bind(VkPipelineBindPoint point, uint32_t count, VkWriteDescriptorSet *writes)
{
    VkDescriptorSetLayoutBinding bindings[8];
    VkDescriptorPoolSize sizes[8];
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool pool;
    VkDescriptorSet set;
    for (uint32_t i = 0; i < count; i++) {
        sizes[i] = (VkDescriptorPoolSize){writes[i].descriptorType, writes[i].descriptorCount};
        bindings[i] = (VkDescriptorSetLayoutBinding){writes[i].dstBinding, sizes[i].type, sizes[i].descriptorCount,
            VK_SHADER_STAGE_ALL, NULL};
    }
    TRY(vkCreateDescriptorSetLayout(device, &(VkDescriptorSetLayoutCreateInfo){
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL, 0, count, bindings}, NULL, &set_layout));
    TRY(vkCreatePipelineLayout(device, &(VkPipelineLayoutCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        NULL, 0, 1, &set_layout, 1, &(VkPushConstantRange){VK_SHADER_STAGE_ALL, 0, 24}}, NULL, &layout));
    if (!count)
        return;
    TRY(vkCreateDescriptorPool(device, &(VkDescriptorPoolCreateInfo){VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        NULL, 0, 1, count, sizes}, NULL, &pool));
    TRY(vkAllocateDescriptorSets(device, &(VkDescriptorSetAllocateInfo){
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL, pool, 1, &set_layout}, &set));
    for (uint32_t i = 0; i < count; i++) {
        writes[i].sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET;
        writes[i].dstSet = set;
    }
    vkUpdateDescriptorSets(device, count, writes, 0, NULL);
    vkCmdBindDescriptorSets(commands, point, layout, 0, 1, &set, 0, NULL);
}

#define STAGE(name, spirv) new_stage(VK_SHADER_STAGE_##name##_BIT, spirv, sizeof spirv)

static VkPipelineShaderStageCreateInfo new_stage(VkShaderStageFlagBits kind, const uint32_t *spirv, size_t size)
{
    VkPipelineShaderStageCreateInfo stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = kind, .pName = "main"};
    TRY(vkCreateShaderModule(device, &(VkShaderModuleCreateInfo){VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0,
        size, spirv}, NULL, &stage.module));
    return stage;
}

//@ pass
typedef struct { VkFormat format, depth_format; VkExtent2D size; VkSampleCountFlagBits samples; float clear[4]; } Target;
static Target target;
static VkRenderPass pass;

static VkImageView new_attachment(VkFormat format, VkSampleCountFlagBits samples, int is_depth, Image *image)
{
    *image = new_image(is_depth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT, (VkImageCreateInfo){
        .imageType = VK_IMAGE_TYPE_2D, .format = format, .extent = {target.size.width, target.size.height, 1},
        .mipLevels = 1, .arrayLayers = 1, .samples = samples, .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
        (is_depth ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)});
    transition(image, is_depth ? VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL
                               : VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);
    return new_view((VkImageViewCreateInfo){.image = image->handle, .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format, .subresourceRange = {image->aspect, 0, 1, 0, 1}});
}

/* Clears `target`, which is drawn or resolved into the view. */
static void begin_pass(VkImageView view)
{
    VkImageView views[3] = {view};
    VkAttachmentDescription attachments[3];
    VkAttachmentReference references[3];
    VkClearValue clears[3];
    const uint32_t depth = target.depth_format != 0, many = target.samples > 1, count = 1 + depth + many;
    for (uint32_t i = 0; i < count; i++) {
        const int is_depth = depth && i == 1;
        Image image = {.layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
        attachments[i] = (VkAttachmentDescription){.format = is_depth ? target.depth_format : target.format,
            .samples = i ? target.samples : VK_SAMPLE_COUNT_1_BIT,
            .loadOp = many && !i ? VK_ATTACHMENT_LOAD_OP_DONT_CARE : VK_ATTACHMENT_LOAD_OP_CLEAR};
        if (i)
            views[i] = new_attachment(attachments[i].format, target.samples, is_depth, &image);
        attachments[i].initialLayout = attachments[i].finalLayout = image.layout;
        references[i] = (VkAttachmentReference){i, image.layout};
        memcpy(&clears[i], is_depth ? (float[4]){1} : target.clear, sizeof *clears);
    }
    VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &references[many ? count - 1 : 0],
        .pResolveAttachments = many ? references : NULL, .pDepthStencilAttachment = depth ? &references[1] : NULL};
    TRY(vkCreateRenderPass(device, &(VkRenderPassCreateInfo){VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, NULL, 0, count,
        attachments, 1, &subpass, 0, NULL}, NULL, &pass));
    VkFramebuffer framebuffer;
    TRY(vkCreateFramebuffer(device, &(VkFramebufferCreateInfo){VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, NULL, 0, pass,
        count, views, target.size.width, target.size.height, 1}, NULL, &framebuffer));
    vkCmdBeginRenderPass(commands, &(VkRenderPassBeginInfo){VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, NULL, pass,
        framebuffer, {{0, 0}, target.size}, count, clears}, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdSetScissor(commands, 0, 1, &(VkRect2D){{0, 0}, target.size});
}

//@ pipeline
typedef struct {
    VkPipelineShaderStageCreateInfo stages[2];
    uint32_t attributes; /* each of four floats */
    int points;
    VkPipelineRasterizationStateCreateInfo raster;
    VkPipelineMultisampleStateCreateInfo multisample;
    VkPipelineDepthStencilStateCreateInfo depth;
    VkPipelineColorBlendAttachmentState blend;
    VkColorComponentFlags unwritten;
} Pipeline;

static void use_pipeline(Pipeline p)
{
    VkVertexInputAttributeDescription attributes[4];
    for (uint32_t i = 0; i < 4; i++)
        attributes[i] = (VkVertexInputAttributeDescription){i, 0, VK_FORMAT_R32G32B32A32_SFLOAT, 16 * i};
    p.raster.sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO;
    p.raster.lineWidth = 1;
    p.multisample.sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO;
    p.multisample.rasterizationSamples = target.samples;
    p.depth.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO;
    p.blend.colorWriteMask = 15 & ~p.unwritten;
    VkGraphicsPipelineCreateInfo info = {.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = 2, .pStages = p.stages, .pRasterizationState = &p.raster, .pMultisampleState = &p.multisample,
        .pDepthStencilState = &p.depth, .layout = layout, .renderPass = pass,
        .pVertexInputState = &(VkPipelineVertexInputStateCreateInfo){
            VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO, NULL, 0, p.attributes > 0,
            &(VkVertexInputBindingDescription){.stride = 16 * p.attributes}, p.attributes, attributes},
        .pInputAssemblyState = &(VkPipelineInputAssemblyStateCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
            .topology = p.points ? VK_PRIMITIVE_TOPOLOGY_POINT_LIST : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST},
        .pViewportState = &(VkPipelineViewportStateCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
            NULL, 0, 1, &(VkViewport){0, 0, target.size.width, target.size.height, 0, 1}, 1, NULL},
        .pColorBlendState = &(VkPipelineColorBlendStateCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1,
            .pAttachments = &p.blend},
        .pDynamicState = &(VkPipelineDynamicStateCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
            NULL, 0, 2, (VkDynamicState[]){VK_DYNAMIC_STATE_SCISSOR, VK_DYNAMIC_STATE_BLEND_CONSTANTS}}};
    VkPipeline pipeline;
    TRY(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
}

//@ paint
/* Draws each pixel of the target in its own colour. */
static void paint(const float (*colors)[4])
{
    bind(VK_PIPELINE_BIND_POINT_GRAPHICS, 0, NULL);
    use_pipeline((Pipeline){.stages = {STAGE(VERTEX, paint_vertex), STAGE(FRAGMENT, paint_fragment)}});
    for (uint32_t i = 0; i < target.size.width * target.size.height; i++) {
        vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_ALL, 16, 8,
            (uint32_t[]){i % target.size.width, i / target.size.width});
        vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_ALL, 0, 16, colors[i]);
        vkCmdDraw(commands, 3, 1, 0, 0);
    }
}

//@ read back
    vkCmdEndRenderPass(commands);
    transition(&picture, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    vkCmdCopyImageToBuffer(commands, picture.handle, picture.layout, results.handle, 1, &(VkBufferImageCopy){
        .imageSubresource = {picture.aspect, 0, 0, 1}, .imageExtent = {target.size.width, target.size.height, 1}});
//@ dispatch
    VkPipeline pipeline;
    TRY(vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &(VkComputePipelineCreateInfo){
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO, .stage = STAGE(COMPUTE, compute), .layout = layout},
        NULL, &pipeline));
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdDispatch(commands, 1, 1, 1);
