/* OpenGL has no way to choose between a laptop's GPUs. NVIDIA's and AMD's drivers look for these in a
 * program, and then give it the discrete one, unless Windows' graphics settings say otherwise. */
__declspec(dllexport) unsigned long NvOptimusEnablement = 1;
__declspec(dllexport) unsigned long AmdPowerXpressRequestHighPerformance = 1;
