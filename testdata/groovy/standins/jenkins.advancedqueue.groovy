package jenkins.advancedqueue

import hudson.model.Job
import jenkins.advancedqueue.priority.strategy.PriorityJobProperty
import jenkins.advancedqueue.sorter.strategy.AbsoluteStrategy
import jenkins.advancedqueue.sorter.strategy.MultiBucketStrategy
import jenkins.model.Jenkins

// These stand for the Priority Sorter plugin at its commit 06c14fd. Each "saved" is what a restart would find.

class PrioritySorterConfiguration {
  private MultiBucketStrategy strategy = new AbsoluteStrategy(5, 3)
  MultiBucketStrategy saved = strategy

  static PrioritySorterConfiguration get() {
    Jenkins.get().configurations.get(PrioritySorterConfiguration, new PrioritySorterConfiguration())
  }

  MultiBucketStrategy getStrategy() { strategy }

  // setStrategy squeezes the jobs' priorities from the new range into the old one, as the plugin does.
  void setStrategy(MultiBucketStrategy next) {
    for (job in Jenkins.get().getAllItems(Job)) {
      job.getProperty(PriorityJobProperty)?.with {
        double share = (priority - 1) / (next.numberOfPriorities - 1)
        double place = share * (this.strategy.numberOfPriorities - 1)
        priority = 1 + (share > 0.5 ? Math.ceil(place) : Math.floor(place))
      }
    }
    this.@strategy = next
    save()
  }

  void save() { saved = strategy }
}

class JobGroup {
  static class PriorityStrategyHolder {
    int id
    def priorityStrategy
  }

  int id
  int priority = 2
  String description = ''
  def jobGroupStrategy
  boolean usePriorityStrategies
  List<PriorityStrategyHolder> priorityStrategies = []

  void setPriorityStrategies(List strategies) {
    this.@priorityStrategies = strategies.indexed().collect { place, strategy ->
      new PriorityStrategyHolder(id: place, priorityStrategy: strategy)
    }
  }
}

class PriorityConfiguration {
  List<JobGroup> jobGroups = []
  List<JobGroup> saved = []

  static PriorityConfiguration get() {
    Jenkins.get().configurations.get(PriorityConfiguration, new PriorityConfiguration())
  }

  void save() {
    saved = jobGroups.collect {
      new JobGroup(priority: it.priority, jobGroupStrategy: it.jobGroupStrategy,
          usePriorityStrategies: it.usePriorityStrategies, priorityStrategies: it.priorityStrategies*.priorityStrategy)
    }
  }

  // priorityOf returns the priority that a build of the job gets in the queue, by the saved settings.
  int priorityOf(Job job) {
    def sorter = PrioritySorterConfiguration.get().saved
    def group = saved.find { it.jobGroupStrategy.contains(job) }
    def offers = group?.usePriorityStrategies ? group.priorityStrategies*.priorityStrategy*.priorityOf(job) : []
    int priority = offers.find { it in 1..sorter.numberOfPriorities } ?: group?.priority ?: -1
    priority == -1 ? sorter.defaultPriority : priority
  }
}
