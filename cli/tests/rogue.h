/* A short run on the adapter in rogue/, and one case from the middle of it. */
#ifndef TX_TEST_ROGUE_H
#define TX_TEST_ROGUE_H

#include "conformance/tests/support/scratch.h"

#define ROGUE "TEXACT_ADAPTER_PATH=\"$BUILD/cli/tests/rogue\" texact "
#define CASES "'texact.wrap.2d.m*.linear.rgba8.*pot'"
#define RUN ROGUE "run " CASES " --device rogue --no-probe "
#define STRUCK "texact.wrap.2d.mirrored_repeat.linear.rgba8.npot"

#endif
