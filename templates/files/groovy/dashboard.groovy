// Print a table of how many jobs in each view are disabled, or last ended in each way.
import hudson.model.Job
import jenkins.model.Jenkins

def states = ['success', 'unstable', 'failure', 'aborted', 'not_built', 'disabled']

// A folder counts towards its view's total, and has no state.
def stateOf = { item ->
  if (!(item instanceof Job)) {
    return null
  }
  if (item.respondsTo('isDisabled') && item.isDisabled()) {
    return 'disabled'
  }
  def result = item.lastCompletedBuild?.result
  result == null ? 'not_built' : result.toString().toLowerCase(Locale.ROOT)
}

// A share is rounded down, so that only all of a view's jobs make 100%.
def withShare = { int part, int total ->
  long hundredths = total == 0 ? 0 : (part * 10000L).intdiv(total)
  String.format(Locale.ROOT, '%d (%6.2f%%)', part, hundredths / 100.0)
}

def rows = [['view', 'count'] + states]
for (view in Jenkins.get().views) {
  def items = view.items
  def counts = items.countBy(stateOf)
  rows << [view.viewName, items.size().toString()] + states.collect { withShare(counts[it] ?: 0, items.size()) }
}

def widths = rows.transpose().collect { column -> column*.length().max() }
for (row in rows) {
  def figures = (1..<row.size()).collect { row[it].padLeft(widths[it]) }
  println row[0].padRight(widths[0]) + '  ' + figures.join('  ')
}
return null
