# Gates a Vulkan driver in four shards. The runners have the GPU, the driver under test, and texact installed.
stages: [test, gate]

texact:
  stage: test
  tags: [gpu]
  parallel: 4
  script:
    - >
      texact run --all --device vulkan --expect-device RADV --require-hardware
      --baseline ci/texact-baseline.txt
      --fraction "$CI_NODE_TOTAL" --fraction-start "$CI_NODE_INDEX" --out "shard-$CI_NODE_INDEX"
  artifacts:
    when: always
    paths: ["shard-*"]

texact-gate:
  stage: gate
  tags: [gpu]
  when: always
  script:
    - texact merge shard-* --out results
  artifacts:
    when: always
    paths: [results]
    reports:
      junit: results/junit.xml
