"""Our own stand-in for ros_buildfarm's agent scripts, for the tests of "rosfarm run".

The tests install this file under the name of each script. It takes the same
arguments and writes Dockerfiles of the same shape, but for a bare Debian image:
a package is one file that holds a word, followed by the words of its dependencies.
The folder "words" of the scripts' repository has each package's word.
"""
import argparse
import pathlib
import re
import subprocess
import sys
import urllib.parse
import urllib.request

import yaml

APT = 'apt-get -o Dir::Etc::SourceList=/dev/null'


def arguments(*positional):
    parser = argparse.ArgumentParser(allow_abbrev=False)
    for name in positional:
        parser.add_argument(name)
    parser.add_argument('--rosdistro-index-url')
    parser.add_argument('--target-repository')
    parser.add_argument('--distribution-repository-urls', nargs='*')
    parser.add_argument('--dockerfile-dir', type=pathlib.Path)
    return parser.parse_known_args()[0]


def read_yaml(url):
    with urllib.request.urlopen(url) as response:
        return yaml.safe_load(response)


def release(args):
    """Return a package's Debian name and version, and the Debian names of its dependencies."""
    index = read_yaml(args.rosdistro_index_url)
    reference = index['distributions'][args.distro]['distribution_cache']
    cache = read_yaml(urllib.parse.urljoin(args.rosdistro_index_url, reference))
    version = cache['distribution_file'][0]['repositories'][args.package]['release']['version']
    dependencies = re.findall('<depend>(.*?)<', cache['release_package_xmls'][args.package])
    prefix = f'ros-{args.distro}-'
    return prefix + args.package, version, [prefix + name for name in dependencies]


def dockerfile(path, args, command, *lines):
    text = [f'FROM {args.os}:{args.code}', *lines, f'USER {path.parent.stat().st_uid}', f'CMD {command}']
    path.write_text('\n'.join(text) + '\n')


def run_sourcedeb_job():
    args = arguments('distro', 'package', 'os', 'code')
    name, version, _ = release(args)
    command = f'sh -xe /tmp/ros_buildfarm/container.sh source {name} {version} {args.package}'
    dockerfile(args.dockerfile_dir / 'Dockerfile', args, command)


def run_binarydeb_job():
    args = arguments('distro', 'package', 'os', 'code', 'arch')
    name, version, dependencies = release(args)
    sources = '/etc/apt/sources.list.d/buildfarm.list'
    lines = [f'RUN echo deb [trusted=yes] {url} {args.code} main >>{sources}'
             for url in args.distribution_repository_urls]
    if dependencies:
        lines.append(f'RUN {APT} update && {APT} install -y -o Debug::pkgProblemResolver=yes ' + ' '.join(dependencies))
    if args.package == 'slowimage':
        lines.append('RUN echo started; sleep 600')

    second = args.dockerfile_dir.parent / 'docker_build_binarydeb' / 'Dockerfile'
    command = f'sh -xe /tmp/ros_buildfarm/container.sh binary {name} {version} ' + ' '.join(dependencies)
    dockerfile(second, args, command, *lines)
    command = f'sh -xe /tmp/ros_buildfarm/container.sh download {name} {args.target_repository} {args.code}'
    dockerfile(args.dockerfile_dir / 'Dockerfile', args, command)


def run_devel_job():
    args = arguments('distro', 'build', 'package', 'os', 'code', 'arch')
    workspace = args.dockerfile_dir.parent
    dockerfile(args.dockerfile_dir / 'Dockerfile', args, 'true')
    dockerfile(workspace / 'docker_build_and_install' / 'Dockerfile', args, 'true')
    dockerfile(workspace / 'docker_build_and_test' / 'Dockerfile', args, 'sh -xe /tmp/ros_buildfarm/container.sh test')


def docker_pull_baseimage():
    image = pathlib.Path('Dockerfile').read_text().split()[1]
    subprocess.check_call(['docker', 'pull', image])


def subprocess_reaper():
    """Do nothing, so that only rosfarm can remove a container."""


globals()[pathlib.Path(sys.argv[0]).stem]()
