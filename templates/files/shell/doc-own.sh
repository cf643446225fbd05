# The agent scripts document every package in the workspace. Those of other
# repositories are published by their own jobs, so drop what was made for them.
python3 -u - "$WORKSPACE"/ws/src/{{.Repository}} <<'END'
import os, pathlib, shutil, sys
from xml.etree import ElementTree

own = set()
for folder, folders, files in os.walk(sys.argv[1], followlinks=True):
    folders[:] = [name for name in folders if not name.startswith('.')]
    if {'AMENT_IGNORE', 'CATKIN_IGNORE', 'COLCON_IGNORE'}.intersection(folders + files):
        folders.clear()
    elif 'package.xml' in files:
        own.add(ElementTree.parse(os.path.join(folder, 'package.xml')).findtext('name').strip())
        folders.clear()

def keep_own(folder, ending=''):
    wanted = {package + ending for package in own}
    for path in sorted(pathlib.Path(os.environ['WORKSPACE'], folder).glob('*')):
        if path.name in wanted:
            continue
        print('Not from this repository, so not published:', folder + '/' + path.name)
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()
{{if eq .Config.Doc.Type "rosdoc_lite"}}
for name in 'api', 'api_rosdoc', 'changelogs', 'deps', 'locations', 'metapackage_deps':
    keep_own('generated_documentation/' + name)
keep_own('generated_documentation/symbols', '.tag')
{{- else}}
keep_own('ws/docs_output')
{{- end}}
END
