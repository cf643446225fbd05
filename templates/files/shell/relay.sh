{{/* It needs passwords.sh. The port is in an early layer of each image, so keeping to a few keeps Docker's cache warm. */ -}}
# Containers get no password. They read http(s)://HOST/PATH as $relay/http(s)/HOST/PATH,
# and this relay adds it. The relay only reads, and it ends with this step.
relay=$(python3 -I - $${{range .Relayed}} {{.URLVariable}}:{{.UserVariable}}:{{.PasswordVariable}}{{end}} <<'END'
import base64, http.client, http.server, os, posixpath, re, shutil, sys, threading, time
from urllib import parse, request

step = int(sys.argv[1])
logins = {}
for names in sys.argv[2:]:
    prefix, user, password = (os.environ.get(name, '') for name in names.split(':'))
    logins[prefix + '/'] = 'Basic ' + base64.b64encode(os.fsencode(user + ':' + password)).decode()

# It follows no redirect, and so carries no password elsewhere.
opener = request.OpenerDirector()
for handler in request.ProxyHandler, request.HTTPHandler, request.HTTPSHandler, request.UnknownHandler:
    opener.add_handler(handler())

def login_for(url):
    path = url.partition('?')[0] + '/'
    if re.search(r'[/\\]\.\.', parse.unquote(path)):
        return None
    return logins.get(max(filter(path.startswith, logins), key=len, default=None))

def relink(body):
    link = rb'''(https?)://(?=\S+\.ya?ml(\.gz)?([?'",\]}\s]|$))'''
    return re.sub(link, address.encode() + rb'/\1/', body)

class Relay(http.server.BaseHTTPRequestHandler):
    protocol_version = 'HTTP/1.1'
    disable_nagle_algorithm = True

    def log_message(self, *arguments):
        pass

    def do_GET(self):
        self.relay(None)

    def do_POST(self):
        fetches = re.fullmatch('[^?]*/git-upload-pack', self.path) and self.headers['Content-Length']
        if fetches and self.headers['Content-Type'] == 'application/x-git-upload-pack-request':
            self.relay(self.rfile.read(int(self.headers['Content-Length'])))
        else:
            self.send_error(405, 'The relay only reads')

    def relay(self, body):
        parts = re.fullmatch(r'/(https?)/(?:[^/@]*@)?([^/?#]+)(/[^?#]*)(\?.*)?', self.path)
        if not parts:
            return self.send_error(404)
        origin = parts[1] + '://' + parts[2].lower()
        url = origin + posixpath.normpath(parts[3]) + (parts[4] or '')

        passed = 'Accept', 'Content-Encoding', 'Content-Type', 'Git-Protocol', 'If-Modified-Since', 'User-Agent'
        headers = {name: self.headers[name] for name in passed if name in self.headers}
        if login_for(url):
            headers['Authorization'] = login_for(url)
        try:
            with opener.open(request.Request(url, body, headers), timeout=300) as reply:
                self.answer(url, reply)
        except (OSError, http.client.HTTPException) as error:
            print('The relay failed on', url, 'with', type(error).__name__, getattr(error, 'reason', ''), flush=True)
            self.close_connection = True

    def answer(self, url, reply):
        if reply.status in (401, 403):
            refused = 'its Jenkins credential' if login_for(url) else 'a request without a password'
            print('The server of', url, 'refused', refused, flush=True)
        # On 401, git would ask for a password.
        self.send_response(403 if reply.status == 401 else reply.status)
        for name in 'Content-Encoding', 'Content-Type', 'Last-Modified':
            if name in reply.headers:
                self.send_header(name, reply.headers[name])
        if 'Location' in reply.headers:
            target = parse.urljoin(url, reply.headers['Location'])
            self.send_header('Location', address + '/' + target.replace('://', '/', 1) if login_for(target) else target)

        if reply.status != 200:
            self.send_body(b'')  # an error page may quote the request
        elif re.search(r'\.(ya?ml|list)(\?|$)', url):
            self.send_body(relink(reply.read()))  # an index may name its files by whole URLs
        else:
            if reply.length is None:
                self.send_header('Connection', 'close')
            else:
                self.send_header('Content-Length', reply.length)
            self.end_headers()
            shutil.copyfileobj(reply, self.wfile)
            if reply.length:
                raise http.client.IncompleteRead(b'')

    def send_body(self, body):
        self.send_header('Content-Length', len(body))
        self.end_headers()
        self.wfile.write(body)

class Server(http.server.ThreadingHTTPServer):
    request_queue_size = 64

    def handle_error(self, *arguments):
        pass  # a client hung up

for port in range(28600, 28900):
    try:
        server = Server(('127.0.0.1', port), Relay)
        break
    except OSError:
        continue
else:
    sys.exit('No port from 28600 to 28899 is free for the relay.')
address = 'http://127.0.0.1:%d' % port
if os.fork():
    print(address)
    sys.exit()

os.dup2(2, 1)
threading.Thread(target=server.serve_forever, daemon=True).start()
try:
    while True:
        os.kill(step, 0)
        time.sleep(0.1)
finally:
    os._exit(0)
END
)

# through_relay turns the URLs in its input into the relay's.
through_relay() { sed -E "s#(^| )(https?)://#\\1$relay/\\2/#g"; }
{{- with .Cloned}}

# These settings send a container's git to the relay, which takes no request in chunks.
git_settings="'http.postbuffer=64m'"
for start in {{.}}; do
  git_settings="$git_settings 'url.$(echo "$start" | through_relay).insteadof=$start'"
done
{{- end}}
