# Runs in a fresh container: install.sh PACKAGE. The folder of this file holds
# rosfarm.list, which names the repositories, and their keys.
export DEBIAN_FRONTEND=noninteractive
here=${0%/*}

# Builds may take dependencies from all parts of Debian.
debian=/etc/apt/sources.list.d/debian.sources
if [ -f $debian ]; then sed -i 's/^Components: main$/& contrib non-free/' $debian; fi

if grep -q ' https://' "$here/rosfarm.list"; then
  apt-get update -q
  apt-get install -q -y --no-install-recommends ca-certificates
fi
cp "$here/rosfarm.list" /etc/apt/sources.list.d/
sh -c "$ROSFARM_PIN"
apt-get update -q
apt-get install -q -y --no-install-recommends "$1"
dpkg-query --show "$1"
