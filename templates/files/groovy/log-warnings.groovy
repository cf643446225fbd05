// A warning in the log makes the build unstable, unless it is Docker's own.
import hudson.model.Result

def dockerNotice = ~/(?i).*WARNING:.*(seccomp|swap limit).*/
def warnings = build.logReader.withReader { log ->
  log.readLines().findAll { it.contains('WARNING:') && !(it ==~ dockerNotice) }
}
if (warnings) {
  println "The log holds ${warnings.size()} warnings; the build is unstable."
  build.result = Result.UNSTABLE
}
