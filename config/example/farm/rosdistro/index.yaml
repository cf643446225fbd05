%YAML 1.1
# Where each distribution and its cache are.
---
type: index
version: 4
distributions:
  kinglet:
    distribution: [kinglet/distribution.yaml]
    distribution_cache: kinglet-cache.yaml
    distribution_status: active
    distribution_type: ros2
    python_version: 3
