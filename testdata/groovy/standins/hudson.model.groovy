package hudson.model

import hudson.FilePath
import hudson.node_monitors.DiskSpaceMonitor
import jenkins.model.Jenkins

enum Result {
  SUCCESS, UNSTABLE, FAILURE, NOT_BUILT, ABORTED

  boolean isWorseThan(Result other) { ordinal() > other.ordinal() }
}

interface Action {}

class ParametersAction implements Action {}

class CauseAction implements Action {
  List<String> causes

  CauseAction(String cause) { causes = [cause] }

  CauseAction(CauseAction other) { causes = other.causes.collect() }
}

class Build {
  FreeStyleProject project
  Node builtOn
  FilePath workspace
  int number
  long startTimeInMillis
  // result is null while it is building.
  Result result
  List<Action> actions = []
  private String log = ''

  String getUrl() { "job/${project.name}/${number}/" }

  List<Action> getActions(Class type) { actions.findAll { type.isInstance(it) } }

  Reader getLogReader() { new StringReader(log) }
}

// RunList has the newest build first.
class RunList extends ArrayList<Build> {
  RunList(List<Build> builds) { super(builds) }

  RunList completedOnly() { new RunList(findAll { it.result != null }) }

  RunList limit(int count) { new RunList(take(count)) }
}

class HealthReport {
  int score
  String iconClassName
}

class Job {
  RunList builds = new RunList([])
  List jobProperties = []

  def getProperty(Class type) { jobProperties.find { type.isInstance(it) } }

  Build getLastCompletedBuild() { builds.find { it.result != null } }
}

class FreeStyleProject extends Job {
  String name
  String description
  boolean disabled
  boolean inQueue
  HealthReport buildHealth
  Set<FreeStyleProject> transitiveUpstreamProjects = []

  boolean isBuilding() { lastBuild != null && lastBuild.result == null }

  Build getLastBuild() { builds ? builds.first() : null }

  Build getFirstBuild() { builds ? builds.last() : null }

  Build getLastSuccessfulBuild() { builds.find { it.result in [Result.SUCCESS, Result.UNSTABLE] } }
}

class View {
  String viewName
  // items holds jobs, and other things such as folders.
  Collection items
}

class Node {
  String displayName
  FilePath rootPath
  // ownThreshold stands for a DiskSpaceMonitorNodeProperty.
  Long ownThreshold

  Computer toComputer() { Jenkins.get().computers.find { it.node.is(this) } }
}

class Computer {
  Node node
  Object channel = new Object()
  Object offlineCause

  String getDisplayName() { node.displayName }

  boolean isTemporarilyOffline() { offlineCause != null }

  void setTemporarilyOffline(boolean offline, Object cause) { offlineCause = offline ? cause : null }
}

class ComputerSet {
  static Map<Class, DiskSpaceMonitor> monitors
}

class Queue {
  static Queue instance
  List<Map> scheduled = []

  void schedule2(FreeStyleProject job, int quietPeriod, List<Action> actions) {
    scheduled << [job: job, actions: actions]
  }
}
