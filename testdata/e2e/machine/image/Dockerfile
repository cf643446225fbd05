ARG minimal
FROM $minimal

# What the agent scripts install for every package. Their own commands still run, and find little to do.
# A package's ROS dependencies are never here.
COPY alias-package /tmp/
RUN export DEBIAN_FRONTEND=noninteractive \
 && apt-get update \
 && apt-get install --yes --no-install-recommends \
      apt-src apt-transport-https build-essential ca-certificates ccache cmake debhelper devscripts dh-python \
      fakeroot git git-buildpackage gnupg libdistro-info-perl locales python3 python3-apt python3-catkin-pkg \
      python3-empy python3-rosdep2 python3-rosdistro python3-setuptools python3-yaml vcstool wget \
 && /tmp/alias-package python3-catkin-pkg-modules python3-catkin-pkg \
 && /tmp/alias-package python3-rosdistro-modules python3-rosdistro \
 && /tmp/alias-package python3-rosdep python3-rosdep2 \
 && /tmp/alias-package python3-vcstool vcstool \
 && apt-get clean \
 && rm /tmp/alias-package /etc/ros/rosdep/sources.list.d/*

# A job reads the lists several times after each update, so here apt keeps what it parsed.
RUN echo 'Dir::Cache::pkgcache "pkgcache.bin";' >/etc/apt/apt.conf.d/85-cache

COPY rosdep /usr/local/bin/
COPY rosdep.yaml /etc/ros/rosdep/
