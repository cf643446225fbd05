# What the containers of standin.py do. The first argument names the stage.
stage=$1
name=${2:-}

case $stage in
source) # source NAME VERSION PACKAGE
  cd /tmp/sourcedeb || exit
  tar -czf "${name}_1.orig.tar.gz" -C /tmp/ros_buildfarm/words "$4"
  listed="$(wc -c <"${name}_1.orig.tar.gz") ${name}_1.orig.tar.gz"
  cat >"${name}_$3.dsc" <<END
Format: 1.0
Source: $name
Binary: $name
Architecture: all
Version: $3
Checksums-Sha256:
 $(sha256sum <"${name}_1.orig.tar.gz" | cut -d ' ' -f 1) $listed
Files:
 $(md5sum <"${name}_1.orig.tar.gz" | cut -d ' ' -f 1) $listed
END
  ;;

download) # download NAME URL SUITE
  cd /tmp/binarydeb || exit
  mkdir -p /tmp/lists/partial
  echo "deb-src [trusted=yes] $3 $4 main" >/tmp/sources.list
  set -- -o Dir::Etc::SourceList=/tmp/sources.list -o Dir::State::Lists=/tmp/lists
  apt-get "$@" update
  apt-get "$@" source --download-only "$name"
  ;;

binary) # binary NAME VERSION DEPENDENCY...
  version=$3
  shift 3
  cd /tmp/binarydeb || exit
  word=$(tar -xzOf "${name}_1.orig.tar.gz")
  case $word in
  broken) echo 'error: this package is broken' && exit 1 ;;
  slow) echo started && sleep 600 ;;
  esac

  mkdir -p root/DEBIAN root/words
  for dependency; do word="$word($(cat "/words/$dependency"))"; done
  echo "$word" >"root/words/$name"
  {
    printf 'Package: %s\nVersion: %s\nArchitecture: all\n' "$name" "$version"
    printf 'Maintainer: test <test@example.org>\nDescription: a word\n'
    if [ $# -gt 0 ]; then echo "Depends: $*" | sed 's/ ros-/, ros-/2g'; fi
  } >root/DEBIAN/control
  dpkg-deb --build root .
  printf "Package '%s' version: %s\n" "$name" "$version"
  ;;

test) # Each repository's file "result" is the body of its one test.
  mkdir -p /tmp/ws/test_results/all
  for result in /tmp/ws/src/*/result; do
    suite="<testsuite name='all' tests='1' failures='0' errors='0'>"
    echo "$suite<testcase name='only'>$(cat "$result")</testcase></testsuite>" >/tmp/ws/test_results/all/pytest.xml
  done
  ;;
esac
