# Gates a Vulkan driver in four shards. The runners have the GPU, the driver under test, and texact installed.
name: texact
on: [pull_request]

jobs:
  shard:
    runs-on: [self-hosted, gpu]
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - run: >
          texact run --all --device vulkan --expect-device RADV --require-hardware
          --baseline ci/texact-baseline.txt
          --fraction 4 --fraction-start ${{ matrix.shard }} --out shard-${{ matrix.shard }}
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: shard-${{ matrix.shard }}
          path: shard-${{ matrix.shard }}

  gate:
    needs: shard
    if: always()
    runs-on: [self-hosted, gpu]
    steps:
      - run: rm -rf shards results
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          path: shards
      - run: texact merge shards/* --out results
      - if: always()
        run: cat results/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: texact-results
          path: results
