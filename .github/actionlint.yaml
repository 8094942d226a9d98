self-hosted-runner:
  # The label that examples/ci/github-actions.yml gives its runners.
  labels: [gpu]
