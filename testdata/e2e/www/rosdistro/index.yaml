type: index
version: 4
distributions:
  $DISTRO:
    distribution: [distribution.yaml]
    distribution_cache: $DISTRO-cache.yaml.gz
    distribution_status: active
    distribution_type: ros2
    python_version: 3
