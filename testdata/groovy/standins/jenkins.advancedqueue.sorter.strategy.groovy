package jenkins.advancedqueue.sorter.strategy

class MultiBucketStrategy {
  final int numberOfPriorities
  final int defaultPriority

  MultiBucketStrategy(int numberOfPriorities, int defaultPriority) {
    this.numberOfPriorities = numberOfPriorities
    this.defaultPriority = defaultPriority
  }
}

class AbsoluteStrategy extends MultiBucketStrategy {
  AbsoluteStrategy(int numberOfPriorities, int defaultPriority) { super(numberOfPriorities, defaultPriority) }
}
