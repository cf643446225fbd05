import fixtures.Add
import hudson.model.Result

def resultWith = { String log ->
  def build = Add.runningBuild('a')
  build.@log = log
  assert !execute(build: build).aborted
  build.result
}

check('a warning makes the build unstable') {
  assert resultWith('reading\nindex.rst:3: WARNING: unknown target\n') == Result.UNSTABLE
}

check("Docker's notices and other lines do not") {
  assert resultWith('WARNING: No swap limit support\nWARNING: not the default Seccomp profile\nno warning\n') == null
}
