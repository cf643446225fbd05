// Usage: groovy run.groovy CASES SCRIPTS
//
// Runs CASES/NAME.groovy against SCRIPTS/NAME.groovy. The scripts see the classes
// in standins/, which have the names of Jenkins' own and only members that those have.
import org.codehaus.groovy.control.CompilationUnit
import org.codehaus.groovy.control.CompilerConfiguration
import org.codehaus.groovy.control.Phases

println "Groovy ${GroovySystem.version}"

// The stand-ins refer to each other, so they are compiled together.
def loader = new GroovyClassLoader()
def unit = new CompilationUnit(new CompilerConfiguration(), null, loader)
unit.addSources(new File('standins').listFiles())
unit.compile(Phases.CLASS_GENERATION)
unit.classes.each { loader.defineClass(it.name, it.bytes) }

int failures = 0
for (cases in new File(args[0]).listFiles().sort()) {
  Class script = loader.parseClass(new File(args[1], cases.name).text, 'UnderTest.groovy')

  // execute runs the script with some variables, and returns what became of it.
  def execute = { Map variables ->
    def log = new StringWriter()
    def outcome = [aborted: false, returned: null]
    try {
      outcome.returned = script.newInstance(new Binding(variables + [out: new PrintWriter(log, true)])).run()
    } catch (InterruptedException ignored) {
      outcome.aborted = true
    }
    outcome + [log: log.toString()]
  }

  // check runs one case on a fresh controller.
  def check = { String name, Closure body ->
    loader.loadClass('jenkins.model.Jenkins').reset()
    try {
      body()
      println "ok ${cases.name}: ${name}"
    } catch (AssertionError | Exception problem) {
      println "FAILED ${cases.name}: ${name}\n${problem}"
      failures++
    }
  }

  new GroovyShell(loader, new Binding(execute: execute, check: check)).evaluate(cases.text)
}
System.exit(failures == 0 ? 0 : 1)
