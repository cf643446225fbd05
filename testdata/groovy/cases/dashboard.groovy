import fixtures.Add
import hudson.model.View
import jenkins.model.Jenkins
import static hudson.model.Result.*

def view = { String name, List items -> Jenkins.get().views << new View(viewName: name, items: items) }

def cells = { String line -> line.replaceAll(/\( +/, '(').split(/  +/) as List }

check('counts the jobs of each view by their last finished build') {
  def off = Add.job('off', [FAILURE])
  off.disabled = true
  def mended = Add.job('mended', [SUCCESS, FAILURE])
  view('Jbin_uN64', [
    mended,
    Add.job('building-again', [null, null, FAILURE]),
    Add.job('warned', [UNSTABLE]),
    Add.job('stopped', [ABORTED]),
    Add.job('new', []),
    Add.job('first-build', [null]),
    Add.job('skipped', [NOT_BUILT]),
    off,
  ])
  view('A folder too', [mended, Add.job('fine', [SUCCESS]), new Object()])
  view('Queue', [])

  def outcome = execute([:])
  def lines = outcome.log.readLines()

  def none = '0 (0.00%)'
  def one = '1 (12.50%)'
  assert lines.collect(cells) == [
    ['view', 'count', 'success', 'unstable', 'failure', 'aborted', 'not_built', 'disabled'],
    ['Jbin_uN64', '8', one, one, one, one, '3 (37.50%)', one],
    ['A folder too', '3', '2 (66.66%)'] + [none] * 5,
    ['Queue', '0'] + [none] * 6,
  ]
  assert lines*.length().unique().size() == 1
  assert outcome.returned == null
}

check('prints only the heading on a controller without views') {
  assert execute([:]).log.readLines().size() == 1
}
