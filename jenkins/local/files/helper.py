"""The parts of a stand-alone script that are too much for the shell."""
import functools
import glob
import http.server
import os
import shutil
import sys
import xml.etree.ElementTree


class Handler(http.server.SimpleHTTPRequestHandler):
    def send_head(self):
        # File times count whole seconds, which is too coarse for an index.
        del self.headers['If-Modified-Since']
        return super().send_head()

    def log_message(self, *_):
        pass


def serve(folder, port_file, first_port):
    handler = functools.partial(Handler, directory=folder)
    for port in range(int(first_port), int(first_port) + 100):
        try:
            server = http.server.ThreadingHTTPServer(('127.0.0.1', port), handler)
        except OSError:
            continue
        with open(port_file, 'w') as file:
            file.write(str(port))
        server.serve_forever()
    sys.exit('No port is free.')


def match(folder, patterns):
    names = set()
    for pattern in patterns:
        for path in glob.glob(os.path.join(glob.escape(folder), pattern), recursive=True):
            if os.path.isfile(path):
                names.add(os.path.relpath(path, folder))
    return sorted(names)


def copy(folder, into, prefix, *patterns):
    for name in match(folder, patterns):
        target = os.path.join(into, os.path.relpath(name, prefix or '.'))
        os.makedirs(os.path.dirname(target), exist_ok=True)
        shutil.copy(os.path.join(folder, name), target)


def results(file):
    """Yield the name and status of each test, from JUnit's format or CTest's."""
    root = xml.etree.ElementTree.parse(file).getroot()
    for test in root.iter('Test'):
        if test.get('Status'):
            yield test.findtext('Name'), test.get('Status')
    for case in root.iter('testcase'):
        parts = {child.tag for child in case}
        if parts & {'failure', 'error'}:
            yield case.get('name'), 'failed'
        elif 'skipped' in parts or case.get('status') == 'notrun':
            yield case.get('name'), 'notrun'
        else:
            yield case.get('name'), 'passed'


def tests(failure_mark, *patterns):
    counts = {'passed': 0, 'failed': 0, 'notrun': 0}
    for file in match('.', patterns):
        for name, status in results(file):
            counts[status] += 1
            if status == 'failed':
                print(f'failed: {name} ({file})')
    print('Tests: {passed} passed, {failed} failed, {notrun} skipped'.format(**counts))
    if counts['failed']:
        open(failure_mark, 'w').close()


{'serve': serve, 'copy': copy, 'tests': tests}[sys.argv[1]](*sys.argv[2:])
