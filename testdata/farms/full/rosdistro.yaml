type: index
version: 4
distributions:
  early: {distribution: [distribution.yaml], distribution_cache: unbuilt.yaml, distribution_type: ros2}
  full:
    distribution: [distribution.yaml]
    distribution_cache: cache.yaml
    distribution_type: ros2
    python_version: 3
