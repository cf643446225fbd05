"""Has bloom write the debian folders of many packages, in one process.

The argument is a JSON file of requests. Each names a package, a platform, the folder
to write to, and what each of the package's keys resolves to. The answer, in the same
file, is a list with a message for each request, which is empty if all went well.
"""

import json
import os
import re
import sys
from typing import Any, Dict, List, Optional, Tuple

from bloom.generators import common
from bloom.generators.debian import generator
from bloom.generators.rosdebian import RosDebianGenerator
from catkin_pkg.package import Package, parse_package

Request = Dict[str, Any]

# These two are built before there is a setup.sh, which comes with ros_workspace. Their
# official release repositories have a patch to the same end, which their sources lack.
BEFORE_SETUP_SCRIPT = ("ament_cmake_core", "ros_workspace")
FIND_AMENT_PACKAGE = """
# No setup.sh shows the way to ament_package yet.
export PYTHONPATH := {prefix}/lib/$(shell py3versions -d)/site-packages
"""

all_changelog_entries = generator.get_changelogs


def numbers(version: str) -> List[int]:
    return [int(part) for part in version.split(".")]


def changelog_so_far(package: Package, *args: Any) -> List[Tuple[str, ...]]:
    """Leaves out the entries of later versions, about which bloom would ask on a terminal."""
    entries = all_changelog_entries(package, *args)
    return [entry for entry in entries if numbers(entry[0]) <= numbers(package.version)]


def write_packaging(request: Request) -> None:
    def resolve(key: str, *_args: Any, **_kwargs: Any) -> Tuple[Optional[List[str]], str, str]:
        return request["resolved"].get(key), "apt", "apt"

    common.resolve_rosdep_key = resolve
    package = parse_package(request["source"], warnings=[])

    ros = RosDebianGenerator()
    ros.rosdistro = request["distro"]
    ros.os_name = request["os"]
    ros.debian_inc = request["increment"]
    ros.install_prefix = ros.default_install_prefix + ros.rosdistro
    ros.packages = {package.name: package}

    values = ros.get_subs(package, request["code"], {})
    values["release_tag"] = ros.get_release_tag(values)
    version, date, changes, name, address = values["changelogs"][0]
    changes = "\n".join(filter(None, [changes, "  * " + request["note"]]))
    values["changelogs"][0] = (version, date, changes, name, address)

    generator.place_template_files(request["folder"], package.get_build_type(), gbp=True)
    for template in generator.process_template_files(request["folder"], values):
        os.remove(template)

    if package.name in BEFORE_SETUP_SCRIPT:
        with open(os.path.join(request["folder"], "debian", "rules"), "a", encoding="utf-8") as rules:
            rules.write(FIND_AMENT_PACKAGE.format(prefix=ros.install_prefix))


def attempt(request: Request) -> str:
    try:
        write_packaging(request)
    except (Exception, SystemExit) as error:  # bloom exits on bad input
        message = re.sub(r"\x1b\[[0-9;]*m", "", str(error)).strip()
        return message or type(error).__name__
    return ""


def main(path: str) -> None:
    generator.get_changelogs = changelog_so_far
    with open(path, encoding="utf-8") as file:
        requests = json.load(file)
    answers = [attempt(request) for request in requests]
    with open(path, "w", encoding="utf-8") as file:
        json.dump(answers, file)


main(sys.argv[1])
