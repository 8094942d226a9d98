#include "drivers/common/naming.h"
#include "drivers/host/device_id.h"
#include "util/common.h"

#include <criterion/criterion.h>
#include <stdio.h>

Test(naming, a_name_says_what_is_underneath)
{
    static const struct {
        const char *renderer, *name;
        bool software, virtual_gpu;
    } DEVICES[] = {
        {"llvmpipe (LLVM 15.0.6, 256 bits)", "llvmpipe", true, false},
        {"zink (llvmpipe (LLVM 15.0.6, 256 bits))", "zink", true, false},
        {"zink Vulkan 1.4(llvmpipe (LLVM 19.1.7, 256 bits) (MESA_LLVMPIPE))", "zink", true, false},
        {"zink Vulkan 1.3(AMD Radeon RX 6800 (RADV NAVI21) (MESA_RADV))", "zink-amd-radeon-rx-6800", false,
         false},
        {"ANGLE (Mesa, Vulkan 1.3.230 (llvmpipe (LLVM 15.0.6 256 bits) (0x00000000)), llvmpipe-0.0.1)",
         "angle-llvmpipe", true, false},
        {"ANGLE (NVIDIA, Vulkan 1.3.277 (NVIDIA GeForce RTX 4070 (0x00002786)), NVIDIA-550.54)",
         "angle-nvidia-geforce-rtx-4070", false, false},
        {"D3D12 (Microsoft Basic Render Driver)", "d3d12-microsoft-basic-render-driver", true, false},
        {"ANGLE (Apple, ANGLE Metal Renderer: Apple M1, Unspecified Version)", "angle-apple-m1", false,
         false},
        {"ANGLE (NVIDIA, NVIDIA GeForce RTX 3060 (0x00002504) Direct3D11 vs_5_0 ps_5_0, D3D11)",
         "angle-nvidia-geforce-rtx-3060", false, false},
        {"GDI Generic", "microsoft-gdi-generic", true, false},
        {"Microsoft Direct3D12 (Intel(R) UHD Graphics 620)", "dozen-intel-uhd-graphics-620", false, false},
        {"virgl", "virgl", false, true},
        {"virgl (LLVMPIPE (LLVM 15.0.7, 256 bits))", "virgl-llvmpipe", true, true},
        {"Virtio-GPU Venus (Intel(R) Graphics (ADL GT2))", "venus-intel-graphics", false, true},
        {"SVGA3D; build: RELEASE;  LLVM;", "svga3d-build-release-llvm", false, true},
        {"Mali-G610", "mali-g610", false, false},
    };
    for (size_t i = 0; i < TX_COUNT(DEVICES); i++) {
        tx_device_info info = {0};
        snprintf(info.renderer, sizeof info.renderer, "%s", DEVICES[i].renderer);
        tx_name_device(&info);
        cr_expect_str_eq(info.name, DEVICES[i].name);
        cr_expect(info.software == DEVICES[i].software && info.virtual_gpu == DEVICES[i].virtual_gpu, "%s",
                  info.renderer);
    }
}

Test(naming, twin_cards_keep_their_ids_in_either_order)
{
    for (size_t first = 0; first < 2; first++) {
        tx_found_device twins[2] = {{.id = "vulkan:card"}, {.id = "vulkan:card"}};
        snprintf(twins[first].info.pci_address, sizeof twins->info.pci_address, "0000:03:00.0");
        snprintf(twins[1 - first].info.pci_address, sizeof twins->info.pci_address, "0000:0a:00.0");
        tx_tell_twins_apart(&(tx_device_list){.devices = twins, .count = 2});
        cr_assert_str_eq(twins[first].id, "vulkan:card-pci-0000-03-00-0");
        cr_assert_str_eq(twins[1 - first].id, "vulkan:card-pci-0000-0a-00-0");
    }
}
